-- An __index function gets the object and the key, and gives one value.
local t
t = setmetatable({ own = 1 }, { __index = function(...) return select("#", ...) .. tostring(... == t) .. tostring((select(2, ...))), "extra" end })
print(t.own, t.name, t[1.0], t[nil], t[true])           --> 1	2truename	2true1.0	2truenil	2truetrue
print(setmetatable({}, { __index = function() end }).x) --> nil
