-- The same few sites see objects of 64 layouts and 64 classes in turn.
local ROUNDS = 6000

local Root = { tax = 1 }
Root.__index = Root
function Root:total() return self.price + self.tax end

local objects = {}
for kind = 1, 64 do
  local class = setmetatable({}, Root)
  class.__index = class
  if kind % 4 == 0 then class.tax = kind end
  local fields = {}
  for i = 1, kind % 7 do fields[i] = "extra" .. kind .. "_" .. i .. " = true" end
  table.insert(fields, kind % (#fields + 1) + 1, "price = " .. kind)
  table.insert(fields, kind % 2 == 0 and 1 or #fields + 1, "seen" .. kind .. " = 0, visits = 0")
  local make = load("return { " .. table.concat(fields, ", ") .. " }")
  for copy = 0, 7 do objects[copy * 64 + kind] = setmetatable(make(), class) end
end

local sum = 0
for _ = 1, ROUNDS do
  for i = 1, #objects do
    local object = objects[i]
    object.visits = object.visits + 1
    sum = sum + object:total() + (object.discount or 0)
  end
end
print(sum, objects[9].visits)
