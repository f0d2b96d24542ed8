-- Reads fields that are found 8 levels up the chain of `__index` tables.
local DEPTH = 8

local function derive(parent, level)
  local class = setmetatable({ level = level }, parent)
  class.__index = class
  return class
end

local Base = derive(nil, 1)
Base.width, Base.height, Base.margin = 80, 24, 2
local Class = Base
for level = 2, DEPTH do Class = derive(Class, level) end

local objects = {}
for i = 1, 16 do objects[i] = setmetatable({ size = i }, Class) end

local total = 0
for _ = 1, 480000 do
  for i = 1, #objects do
    local object = objects[i]
    total = total + object.width * object.height - object.margin
  end
end
print(total)
