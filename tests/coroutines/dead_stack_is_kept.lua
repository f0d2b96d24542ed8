-- A coroutine that died of an error can still be inspected.
local thread = coroutine.create(load("local answer = 42\nerror('fatal')", "=t"))
print(coroutine.resume(thread))                               --> false	t:2: fatal
print(coroutine.status(thread), debug.getlocal(thread, 1, 1)) --> dead	answer	42
print(debug.getinfo(thread, 1, "l").currentline, coroutine.resume(thread))
--> 2	false	cannot resume dead coroutine
