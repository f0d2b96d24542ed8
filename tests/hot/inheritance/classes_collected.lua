-- A site is not fooled by a new class that takes the place of a collected one.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local function call(object) return (object:id()) end
local function round(n)
  local Root = class()
  local Leaf = class(Root)
  ;(n % 2 == 0 and Root or Leaf).id = function() return n end
  local object, sum = setmetatable({}, Leaf), 0
  for _ = 1, 20 do sum = sum + call(object) end
  return sum
end
local total = 0
for n = 1, 30 do total = total + round(n); collectgarbage() end
print(total) --> 9300
