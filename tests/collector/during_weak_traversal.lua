-- A traversal of a weak table goes on although entries vanish under it.
local kept, weak = {}, setmetatable({}, { __mode = "k" })
for i = 1, 40 do kept[i] = {}; weak[kept[i]] = i end
local even = 0
for _, i in pairs(weak) do
  for odd = 1, 39, 2 do kept[odd] = nil end
  collectgarbage()
  if i % 2 == 0 then even = even + 1 end
end
print(even) --> 20
