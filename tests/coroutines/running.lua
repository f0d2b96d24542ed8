-- `running` gives the current thread and whether it is the main one.
local main, isMain = coroutine.running()
print(type(main), isMain, coroutine.status(main), coroutine.isyieldable()) --> thread	true	running	false
local thread
thread = coroutine.create(function()
  local me, flag = coroutine.running()
  return me == thread, flag, coroutine.isyieldable()
end)
print(coroutine.resume(thread)) --> true	true	false	true
