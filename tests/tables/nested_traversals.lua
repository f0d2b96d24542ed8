-- Traversals of one table are independent of each other.
local t, sum = { 1, 2, a = 3, b = 4 }, 0
for _, x in pairs(t) do
  for _, y in pairs(t) do sum = sum + x * y end
end
print(sum) --> 100
