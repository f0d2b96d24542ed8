-- An object's cleared field hides the inherited one again when it is set again.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local mt = { __index = { name = "inherited" } }
local function new(name) return setmetatable({ id = 1, name = name }, mt) end
local function get(t) return t.name end
local cleared = new "own"
cleared.name = nil
probe(get, cleared)       --> inherited
probe(get, new "sibling") --> sibling
probe(get, new(nil))      --> inherited
cleared.name = "again"
probe(get, cleared) --> again
