-- A chain may pass through a value whose type has one metatable for all.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local object = setmetatable({}, { __index = true })
local function get() return object.name end
debug.setmetatable(true, { __index = { name = "first" } })
probe(get) --> first
debug.setmetatable(false, { __index = { name = "second" } })
probe(get) --> second
local file = io.tmpfile()
getmetatable(object).__index = file
probe(get) --> nil
debug.setmetatable(file, { __index = { name = "file" } })
probe(get) --> file
