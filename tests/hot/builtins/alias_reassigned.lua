-- An upvalue that held a builtin may be given another function.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local floor = math.floor
local function round(x) return (floor(x)) end
probe(round, 2.5) --> 2
floor = function(x) return x * 2 end
probe(round, 2.5) --> 5.0
debug.setupvalue(round, 1, math.ceil)
probe(round, 2.5) --> 3
