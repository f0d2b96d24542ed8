-- Each step of a hot sequence may suddenly yield.
local function run(t) if t.a.b + 1 < t.limit then return t:result() end end
for _ = 1, 200 do run { a = { b = 1 }, limit = 5, result = type } end
local function pause(name) return function() return coroutine.yield(name) end end
local v = setmetatable({}, { __index = pause "index", __add = pause "add", __lt = pause "less" })
local step = coroutine.wrap(run)
print(step(v), step(v), step(v), step(v), step(v), step(true), step(function() return "done" end))
--> index	index	add	index	less	index	done
