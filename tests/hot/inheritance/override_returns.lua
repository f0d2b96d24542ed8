-- An override that was cleared before the site warmed up is seen when it is set again.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
local Middle = class(Root)
local object = setmetatable({}, Middle)
local function get() return object.name end
local function override(v) Middle.name = v end
Root.name = "root"
for i = 1, 200 do override(i) end
override(nil)
probe(get) --> root
override "middle"
probe(get) --> middle
override(nil)
probe(get) --> root
rawset(Middle, "name", "raw")
probe(get) --> raw
