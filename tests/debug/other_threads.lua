-- The functions that look at a stack take a thread first.
local thread = coroutine.create(load("local kept = ...\ncoroutine.yield()\nreturn kept", "=t"))
print(debug.getinfo(thread, 0), debug.traceback(thread)) --> nil	stack traceback:
coroutine.resume(thread, "old")
print(debug.getinfo(thread, 0, "n").name, debug.getinfo(thread, 1, "l").currentline, debug.getlocal(thread, 1, 1))
--> yield	2	kept	old
print(debug.setlocal(thread, 1, 1, "new"), coroutine.resume(thread)) --> kept	true	new
