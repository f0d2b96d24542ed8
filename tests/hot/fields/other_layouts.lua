-- A site that has read one layout reads the same key at other places, or finds it missing.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function getY(t) return t.y end
probe(getY, { x = 1, y = 2 })                       --> 2
probe(getY, { y = 3, x = 4 })                       --> 3
probe(getY, { x = 5, z = 6 })                       --> nil
probe(getY, { x = 7 })                              --> nil
probe(getY, { "item", a = 1, b = 2, c = 3, y = 8 }) --> 8
probe(getY, {})                                     --> nil
