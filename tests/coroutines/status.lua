-- A coroutine is suspended, running, normal or dead, and an error leaves it dead.
local create, resume, status, yield = coroutine.create, coroutine.resume, coroutine.status, coroutine.yield
local main = coroutine.running()
local parent, child
child = create(function()
  print("in child", status(main), status(parent), status(child))
  print(resume(parent)); print(resume(child)); print(resume(main))
  error("child failed", 0)
end)
parent = create(function()
  print(resume(child)); print("in parent", status(parent), status(child))
  print(pcall(function() yield("paused"); error("caught", 0) end))
  return "finished"
end)
print(status(parent), coroutine.isyieldable(), select(2, coroutine.running())) --> suspended	false	true
for _ = 1, 3 do print(resume(parent)); print(status(parent)) end
--> in child	normal	normal	running
--> false	cannot resume non-suspended coroutine
--> false	cannot resume non-suspended coroutine
--> false	cannot resume non-suspended coroutine
--> false	child failed
--> in parent	running	dead
--> true	paused
--> suspended
--> false	caught
--> true	finished
--> dead
--> false	cannot resume dead coroutine
--> dead
print(resume(child)) --> false	cannot resume dead coroutine
-- An error passing through wrap ends every coroutine it crosses.
local inner
local chain = create(function() coroutine.wrap(function() inner = coroutine.running(); error({}) end)() end)
print((resume(chain)), status(chain), status(inner)) --> false	dead	dead
local once = coroutine.wrap(error)
print(pcall(once, 7)); print(pcall(once)); print(pcall(yield))
--> false	7
--> false	cannot resume dead coroutine
--> false	attempt to yield from outside a coroutine
