-- A pairs loop and explicit calls of next go in the same order.
local t, same = { 1, 2, 3, x = 1, y = 2, [10] = 3, [2.5] = 4 }, 0
t.x, t[2], t.z = nil, nil, 5
for _ = 1, 50 do
  local previous
  for key in pairs(t) do
    if next(t, previous) == key then same = same + 1 end
    previous = key
  end
end
print(same) --> 300
