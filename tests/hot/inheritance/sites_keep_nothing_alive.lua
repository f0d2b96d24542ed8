-- A site that has used an object, its class and its method does not keep them alive.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local witness = setmetatable({}, { __mode = "v" })
local function use(object) object.count = object.step + object:method(); return object.missing end
local function warm()
  local Root = class()
  local object = setmetatable({}, class(Root))
  Root.step, Root.method = 1, function() return Root.step end
  for _ = 1, 200 do use(object) end
  witness[1], witness[2], witness[3], witness[4] = object, getmetatable(object), Root, Root.method
end
warm()
collectgarbage()
collectgarbage()
print(next(witness)) --> nil
