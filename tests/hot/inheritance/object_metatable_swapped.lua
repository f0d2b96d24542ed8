-- An object follows its current metatable.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local object = setmetatable({ id = 1 }, { __index = { kind = "cat" } })
local function get() return object.kind end
probe(get) --> cat
setmetatable(object, { __index = { kind = "dog" } })
probe(get) --> dog
setmetatable(object, nil)
probe(get) --> nil
debug.setmetatable(object, { __index = { other = 1, kind = "owl" } })
probe(get) --> owl
setmetatable(object, {})
probe(get) --> nil
