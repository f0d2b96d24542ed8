-- %p shows an object's identity, and "(null)" for a plain value.
-- test: only 5.4
local t = {}
print(("%p|%p|%8p|%-8p|"):format(1, nil, true, 2.5)) --> (null)|(null)|  (null)|(null)  |
print(tostring(t) == "table: " .. ("%p"):format(t), ("%p"):format(t) ~= ("%p"):format({})) --> true	true
print(("%p"):format("same") == ("%p"):format("sa" .. "me"), ("%p"):format(print) ~= "(null)") --> true	true
