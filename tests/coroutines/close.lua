-- Closing kills a suspended or dead coroutine, and reports the error that it died of once.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local fresh, paused, failed = coroutine.create(print), coroutine.create(coroutine.yield), coroutine.create(error)
coroutine.resume(paused)
coroutine.resume(failed, 404)
print(coroutine.close(fresh), coroutine.close(paused), coroutine.status(paused), coroutine.resume(fresh))
--> true	true	dead	false	cannot resume dead coroutine
print(coroutine.close(failed))             --> false	404
print(coroutine.close(failed))             --> true
try "coroutine.close(coroutine.running())" --> t:1: cannot close a running coroutine
try "local main = coroutine.running(); return coroutine.wrap(pcall)(coroutine.close, main)"
--> false	cannot close a normal coroutine
