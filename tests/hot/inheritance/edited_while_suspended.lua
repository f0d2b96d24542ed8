-- A class may be edited while a coroutine is suspended in a hot loop.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
local Leaf = class(Root)
function Root:name() return "root" end
local step = coroutine.wrap(function()
  local object = setmetatable({}, Leaf)
  while true do coroutine.yield(object:name()) end
end)
for _ = 1, 200 do step() end
function Leaf:name() return "leaf" end
print(step()) --> leaf
