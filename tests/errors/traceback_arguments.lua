-- A message that is not a string passes through, and a level skips frames.
local object = {}
print(debug.traceback(object) == object, debug.traceback(false), debug.traceback(12):match("^.-:"))
--> true	false	12
--> stack traceback:
print(coroutine.wrap(load([[
  local function f(level) return (debug.traceback("m", level)) end
  return f(0) .. "\n" .. f(2) .. "\n" .. f(9)]], "=t"))())
  --> m
  --> stack traceback:
  --> 	[C]: in function 'debug.traceback'
  --> 	t:1: in local 'f'
  --> 	t:2: in main chunk
  --> m
  --> stack traceback:
  --> 	t:2: in main chunk
  --> m
  --> stack traceback:
