-- Values of different types differ; objects are equal only to themselves.
local t, f = {}, function() end
print(1 == "1", nil == false, 0 == false, "" == nil, t == t, t == {}, f == f, f == print)
--> false	false	false	false	true	false	true	false
local long = ("x"):rep(100)
print(long == ("x"):rep(50) .. ("x"):rep(50), long == long:sub(2) .. "y", "ab" == "a" .. "b") --> true	false	true
