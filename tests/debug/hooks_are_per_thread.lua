-- A hook set on one coroutine does not fire in another.
local seen = {}
local thread = coroutine.create(load("local a = 1\ncoroutine.yield()\nlocal b = 2"))
debug.sethook(thread, function(_, line) seen[#seen + 1] = line end, "l")
coroutine.resume(thread)
seen[#seen + 1] = "main"
coroutine.resume(thread)
print(table.concat(seen, " "), (debug.gethook()), (select(2, debug.gethook(thread)))) --> 1 2 main 3	nil	l
