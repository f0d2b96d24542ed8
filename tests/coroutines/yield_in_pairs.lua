-- __pairs may yield.
-- test: only 5.4
local t = setmetatable({}, { __pairs = function() return next, coroutine.yield("which") end })
local run = coroutine.wrap(function() for k, v in pairs(t) do return k, v end end)
print(run(), run { only = 1 }) --> which	only	1
