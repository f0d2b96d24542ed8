-- A site that has overwritten `__index` in plain tables is noticed when the table is a metatable.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function point(t, target) t.__index = target end
local plain = { __index = 0 }
for i = 1, 200 do point(plain, i) end
local mt = { __index = { name = "first" } }
local object = setmetatable({}, mt)
local function get() return object.name end
probe(get) --> first
point(mt, { name = "second" })
probe(get) --> second
point(mt, nil)
probe(get) --> nil
point(mt, { name = "third" })
probe(get) --> third
