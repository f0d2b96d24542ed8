-- A long concatenation goes on from where its metamethod yielded.
local v = setmetatable({}, { __concat = function(_, right) return coroutine.yield(right) end })
local run = coroutine.wrap(function() return "a" .. v .. "b" .. 1 .. v .. "c" .. "d" end)
print(run(), run("X"), run("Y")) --> cd	b1X	aY
