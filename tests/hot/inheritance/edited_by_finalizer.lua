-- A finalizer may edit a class between two runs of a site.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
local Leaf = class(Root)
Root.step = 1
held = setmetatable({}, { __gc = function() Leaf.step = 100 end })
local object, sum = setmetatable({}, Leaf), 0
for i = 1, 203 do
  sum = sum + object.step
  if i == 200 then held = nil; collectgarbage() end
end
print(sum) --> 500
