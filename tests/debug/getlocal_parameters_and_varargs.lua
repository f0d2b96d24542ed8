-- A function gives its parameter names; negative indices reach a frame's varargs.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local function f(first, ...)
  debug.setlocal(1, -2, "changed")
  print(debug.getlocal(1, -1))
  print(debug.getlocal(1, -3), ...)
end
print(debug.getlocal(f, 1), debug.getlocal(f, 2), debug.getlocal(print, 1)) --> first	nil	nil
f(0, "a", "b")
--5.3> (*vararg)	a
--5.4> (vararg)	a
--> nil	a	changed
try "debug.getlocal(100, 1)" --> t:1: bad argument #1 to 'getlocal' (level out of range)
