-- A traversal gives the value that a key has when it is reached.
local function run()
  local t, sum = { 1, 1, a = 1, b = 1 }, 0
  for _, v in pairs(t) do
    sum = sum + v
    for k in pairs(t) do t[k] = 10 end
  end
  return sum
end
for _ = 1, 100 do run() end
print(run()) --> 31
