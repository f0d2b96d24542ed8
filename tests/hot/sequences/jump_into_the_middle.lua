-- An instruction that follows a load may also be reached by a jump.
local t = { x = { y = "x.y" }, f = function(v) return "f" .. tostring(v) end }
local other = { y = "other.y" }
local function run(a, g, n)
  local field = (a or t.x).y
  local called = (g or t.f)(n or 1)
  local sum = (n or 2) + (n and n * 2 or 3)
  if (n or 0) < 5 then sum = -sum end
  return field, called, sum
end
for _ = 1, 200 do run() end
print(run(other, type, 10)) --> other.y	number	30
for _ = 1, 200 do run(other, type, 10) end
print(run()) --> x.y	f1	-5
