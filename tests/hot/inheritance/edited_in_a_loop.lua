-- A class may be edited between every two calls.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
local Leaf = class(Root)
local object, sum = setmetatable({}, Leaf), 0
for i = 1, 300 do
  Root.value = i
  Leaf.value = i % 3 == 0 and -i or nil
  sum = sum + object.value
end
print(sum) --> 14850
