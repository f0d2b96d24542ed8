-- A field of a weak table is gone once its value is collected.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local cache = setmetatable({}, { __mode = "v", __index = { entry = { name = "default" } } })
local function get() return cache.entry.name end
held = { name = "cached" }
cache.entry = held
probe(get) --> cached
held = nil
collectgarbage()
probe(get) --> default
