-- Every object has a metatable of its own, so no site sees the same one twice.
local OBJECTS = 1200000

local Base = { scale = 2 }
function Base:weight() return self.mass * self.scale end
local Part = setmetatable({}, { __index = Base })
function Part:cost() return self:weight() + 1 end

local function newPart(mass) return setmetatable({ mass = mass }, { __index = Part }) end

local total, previous = 0, newPart(0)
for i = 1, OBJECTS do
  local part = newPart(i % 10)
  total = total + part:cost() + previous:weight()
  previous = part
end
print(total)
