-- An override in a weak class stops applying when it is collected.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local weak = setmetatable({}, { __mode = "v", __index = { style = { name = "plain" } } })
local object = setmetatable({}, { __index = weak })
local function get() return object.style.name end
held = { name = "fancy" }
weak.style = held
probe(get) --> fancy
held = nil
collectgarbage()
probe(get) --> plain
