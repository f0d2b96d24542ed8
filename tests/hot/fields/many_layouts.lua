-- One site reads and writes sixty layouts in turn.
local objects = {}
for n = 1, 60 do
  objects[n] = load("return { " .. ("p%d = 0, "):format(n):rep(n % 2) .. ("q = 0, r = 0, "):sub(1, n % 3 * 7) .. "value = " .. n .. " }")()
end
local sum = 0
for _ = 1, 6 do
  for _, object in ipairs(objects) do object.value = object.value + 1; sum = sum + object.value + (object.q or 0) end
end
print(sum) --> 12240
