-- A traceback marks where tail calls have dropped frames.
-- A traceback of a coroutine holds no frames of this file.
local function trace(source)
  local thread = coroutine.create(assert(load(source, "=t")))
  print(debug.traceback(thread, (select(2, coroutine.resume(thread)))))
end
trace [[local function last() local x = nil + 1 end
  local function middle() return last() end
  middle()]]
  --> t:1: attempt to perform arithmetic on a nil value
  --> stack traceback:
  --> 	t:1: in function <t:1>
  --> 	(...tail calls...)
  --> 	t:3: in main chunk
