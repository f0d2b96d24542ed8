-- Objects moved between tables in the middle of a cycle are never lost.
pcall(collectgarbage, "incremental")
local alive, boxes = setmetatable({}, { __mode = "v" }), {}
for i = 1, 60 do boxes[i] = { item = { i } }; alive[i] = boxes[i].item end
for round = 1, 300 do
  local a, b = boxes[round * 7 % 60 + 1], boxes[round * 11 % 59 + 1]
  a.item, b.item = b.item, a.item
  collectgarbage("step")
end
local sum = 0
for _, item in pairs(alive) do sum = sum + item[1] end
print(sum) --> 1830
