-- A traversal visits each remaining key once while keys ahead and behind are cleared.
local function run(size)
  local t, visits = {}, 0
  for i = 1, size do t[i], t["k" .. i] = "k" .. i, i end
  for key, twin in pairs(t) do
    visits = visits + 1
    t[key], t[twin] = nil, nil
    if visits % 40 == 0 then collectgarbage() end
  end
  return visits, next(t)
end
for _ = 1, 30 do run(3) end
print(run(3))   --> 3	nil
print(run(150)) --> 150	nil
