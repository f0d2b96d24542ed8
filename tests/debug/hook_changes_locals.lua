-- A hook sees a function's arguments, and may change its locals.
local function add(a, b) return a + b end
debug.sethook(function()
  if debug.getinfo(2, "f").func == add then debug.setlocal(2, 2, select(2, debug.getlocal(2, 1)) * 100.0) end
end, "c")
local sum = add(2, 3)
debug.sethook()
print(sum) --> 202.0
