-- The iterator of ipairs is native, so an __index that it triggers cannot yield.
local t = setmetatable({}, { __index = function() coroutine.yield() end })
print(coroutine.resume(coroutine.create(function() for _ in ipairs(t) do end end)))
--> false	attempt to yield across a C-call boundary
