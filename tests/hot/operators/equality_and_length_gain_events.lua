-- `==` and `#` notice a metamethod that appears after they ran without one.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local mt = {}
local a, b = setmetatable({ 1 }, mt), {}
local function use() return a == b, b ~= a, #a, #b end
hot(use)
mt.__eq, mt.__len = function() return true end, function() return "long" end
print(use()) --> true	false	long	0
hot(use)
setmetatable(a, nil)
setmetatable(b, mt)
print(use()) --> true	false	1	long
