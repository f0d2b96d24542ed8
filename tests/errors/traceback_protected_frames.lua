-- A traceback of a suspended coroutine shows its protected calls.
-- A traceback of a coroutine holds no frames of this file.
local function trace(source)
  local thread = coroutine.create(assert(load(source, "=t")))
  print(debug.traceback(thread, (select(2, coroutine.resume(thread)))))
end
trace [[pcall(function()
    xpcall(function() coroutine.yield("paused") end, print)
  end)]]
  --> paused
  --> stack traceback:
  --> 	[C]: in function 'coroutine.yield'
  --> 	t:2: in function <t:2>
  --> 	[C]: in function 'xpcall'
  --> 	t:2: in function <t:1>
  --> 	[C]: in function 'pcall'
  --> 	t:1: in main chunk
