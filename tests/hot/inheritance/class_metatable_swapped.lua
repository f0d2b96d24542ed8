-- A class in the middle of a chain may get another parent, or none.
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
local A, B = class(), class()
A.kind, B.kind = "A", "B"
local Middle = class(A)
local object = setmetatable({}, class(Middle))
local function get() return object.kind end
probe(get) --> A
setmetatable(Middle, B)
probe(get) --> B
setmetatable(Middle, nil)
probe(get) --> nil
debug.setmetatable(Middle, A)
probe(get) --> A
