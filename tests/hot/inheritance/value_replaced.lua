-- An inherited value is read afresh, at any depth.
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
local object = setmetatable({}, class(class(class(class(class(class(class(Root))))))))
local function get() return object.limit end
Root.limit = 1
probe(get) --> 1
Root.limit = "two"
probe(get) --> two
rawset(Root, "limit", false)
probe(get) --> false
Root.limit = nil
probe(get) --> nil
Root.limit = 5
probe(get) --> 5
