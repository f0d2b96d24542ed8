-- A function follows its _ENV when that is assigned, set or joined.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local get, switch = load("return function() return name end, function(new) _ENV = new end", "=t", "t", { name = "first" })()
probe(get) --> first
switch { other = 0, name = "assigned" }
probe(get) --> assigned
debug.setupvalue(get, 1, { name = "set" })
probe(get) --> set
debug.upvaluejoin(get, 1, load("", "=t", "t", { name = "joined" }), 1)
probe(get) --> joined
debug.setupvalue(get, 1, 5)
print(pcall(get)) --> false	t:1: attempt to index a number value (upvalue '_ENV')
