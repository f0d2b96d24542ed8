-- Compiled but never run: each line is a place where code generation has a choice to make.
local a, b, c
local d
local e, f = ...
local g = 1, 2, f()
local h, i = (f())

-- Folding, and where it must not happen.
a = 2 ^ 53 + 1 // 0.5 - -3 % 2, 7 // 0, 7 % 0, 1 / 0, 0 / 1, -0.0, 1e308 * 10 - 1e308 * 10
a = 1 << 63 | ~0 & 2.0 ~ 1 >> -1, 1.5 | 1, ~2.5, "1" + 1, - - 1, 1 - a, 1.0, 1, 0x7fffffffffffffff + 1

-- Conditions as values, and as jumps.
a = b and c or d
a = a or b
a = b < c and d or not e
a = not (b and c), not not b, not (b == c), not nil, not "s", not 1
a = (b or 1) + (c and 2), nil and b, true or b, false or nil, "s" and b, 1 or b
a = b > 1 == (2 >= c), nil == b, b ~= true
if not a then b() elseif not (b or c) then c() elseif nil then d() else e() end
while nil do end
while true do if a then break end end
repeat local j = a until function() return j end
repeat if a then break; ; b() end until true

-- Strings, calls and constructors.
a = b .. c .. (d .. e) .. (f or g) .. 1, (a .. b) .. c, #"s", [==[
]]]==], "\0\z
         \u{10FFFF}\
", "a string that is longer than the forty bytes of a short one"
a.b.c:d "s" { e } (f(...)) [g] = (...)
a = { a, b = c, [d] = e; f(), [1 < 2] = nil, { ... }, (f()), a
, }

-- Assignments whose places depend on each other.
a[b], a.c, b, a = 1, 2, f()
x, _ENV = 1, _ENV
function a.b.c:d(k, ...) a.x, a, b[a] = self, k; return a(...) end
local function recursive() return recursive, x, "x", 1 end
x = "x", 1

-- Jumps that leave captured variables.
for k = 1, 10, -1 do
  local l = function() return k end
  if l then goto continue end
  do local m; l = function() m = l end; if m then break end end
  local n
  ::continue:: ;
end
for k, l, m, n in f, g do a = function() return n end end
do
  ::again::
  local k
  do if k then goto again end end
  a = function() return k end
  goto again
end
do local _ENV = a; x = y; return function() return z end end
return a, f()
