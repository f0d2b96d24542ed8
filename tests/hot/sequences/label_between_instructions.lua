-- A label may fall between any two instructions.
local function run(skip)
  local t, n = { v = 1 }, 100
  if skip then goto second end
  n = t.v
  ::second::
  n = n + 1
  if skip == 2 then goto test end
  n = n * 2
  ::test::
  if n > 150 then return "big" end
  return n
end
for _ = 1, 200 do run() end
print(run(), run(1), run(2)) --> 4	big	101
