-- Calls methods that are found 1 level up the chain of `__index` tables.
local DEPTH = 1

local function derive(parent, level)
  local class = setmetatable({ level = level }, parent)
  class.__index = class
  return class
end

local Base = derive(nil, 1)
function Base:area() return self.size * 2 end
function Base:grow(amount) self.size = (self.size + amount) % 100 end
local Class = Base
for level = 2, DEPTH do Class = derive(Class, level) end

local objects = {}
for i = 1, 16 do objects[i] = setmetatable({ size = i }, Class) end

local total = 0
for _ = 1, 340000 do
  for i = 1, #objects do
    local object = objects[i]
    object:grow(3)
    total = total + object:area()
  end
end
print(total)
