-- Inherited items follow the library's changes to the prototype.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local prototype = { "a", "b" }
local list = setmetatable({}, { __index = prototype })
local function second() return list[2] end
probe(second) --> b
table.insert(prototype, 1, "z")
probe(second) --> a
table.sort(prototype)
probe(second) --> b
table.move({ "own" }, 1, 1, 2, list)
probe(second) --> own
