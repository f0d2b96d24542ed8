-- A chain that has been followed may be closed into a loop, or end in a value that cannot be indexed.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local link = {}
local top = setmetatable({}, link)
local object = setmetatable({}, { __index = top })
local function get() return object.missing end
probe(get) --> nil
link.__index = object
fails(get) --> '__index' chain too long; possible loop
link.__index = 5
fails(get) --> attempt to index a number value
link.__index = nil
probe(get) --> nil
