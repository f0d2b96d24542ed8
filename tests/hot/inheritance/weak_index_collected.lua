-- A chain ends when the __index of a weak metatable is collected.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
held = { name = "reachable" }
local mt = setmetatable({ __index = held }, { __mode = "v" })
local object = setmetatable({}, { __index = setmetatable({}, mt) })
local function get() return object.name end
probe(get) --> reachable
held = nil
collectgarbage()
probe(get) --> nil
