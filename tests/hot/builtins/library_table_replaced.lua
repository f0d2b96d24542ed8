-- The table that a builtin is taken from may itself be replaced or removed.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function round(x) return (math.floor(x)) end
probe(round, 2.5) --> 2
math = { floor = math.ceil }
probe(round, 2.5) --> 3
math = setmetatable({}, { __index = function(_, k) return function() return k end end })
probe(round, 2.5) --> floor
math = nil
fails(round, 2.5) --> attempt to index a nil value (global 'math')
