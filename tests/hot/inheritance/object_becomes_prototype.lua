-- An ordinary object whose fields have been stored to hot may become a prototype.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local base = { colour = "base" }
local function paint(t, colour) t.colour = colour end
local function get(t) return t.colour end
local parent = setmetatable({}, { __index = base })
for i = 1, 200 do paint(parent, i) end
local child = setmetatable({}, { __index = parent })
probe(get, child) --> 200
paint(parent, "red")
probe(get, child) --> red
paint(parent, nil)
probe(get, child) --> base
paint(parent, "blue")
probe(get, child) --> blue
