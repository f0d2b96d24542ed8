-- A key missing from a whole chain is seen when the chain gains it, or grows.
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
local object = setmetatable({}, class(Middle))
local function get() return object.option end
probe(get) --> nil
Root.option = "root"
probe(get) --> root
Root.option = nil
probe(get) --> nil
local above = {}
setmetatable(Root, above)
probe(get) --> nil
above.__index = { option = "above" }
probe(get) --> above
