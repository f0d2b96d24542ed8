-- A parent of any age protects a new child, and that child its own.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local root = young()
local tip = root
for round = 1, 24 do
  for _ = 1, round % 4 do collectgarbage("step") end
  tip.child = young()
  tip = tip.child
  root[round] = young()
end
tip = nil
survivors()
print(survivors()) --> 49 of 49
