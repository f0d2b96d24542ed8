-- An override in a class is seen however it got there.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local key = "na" .. "me"
for _, store in ipairs {
  function(t) t[key] = "computed" end,
  function(t) rawset(t, key, "rawset") end,
  function(t) setmetatable({}, { __newindex = t }).name = "forwarded" end,
  function(t) load("name = 'global'", "=t", "t", t)() end,
  function(t) for k, v in pairs { name = "mixin" } do t[k] = v end end,
  function(t) package.preload.name = function() return "required" end; setmetatable(t, { __index = package.loaded }); require "name" end,
} do
  local Root = class()
  local Middle = class(Root)
  local object, get = setmetatable({}, class(Middle)), load("return (...).name")
  Root.name = "root"
  for _ = 1, 200 do assert(get(object) == "root") end
  store(Middle)
  print(get(object))
  --> computed
  --> rawset
  --> forwarded
  --> global
  --> mixin
  --> required
end
