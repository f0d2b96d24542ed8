-- The __index of any metatable on the chain may be pointed elsewhere.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local link = { __index = { kind = "first" } }
local object = setmetatable({}, { __index = setmetatable({}, link) })
local function get() return object.kind end
probe(get) --> first
link.__index = { pad = 0, kind = "second" }
probe(get) --> second
rawset(link, "__index", function(_, key) return key .. "()" end)
probe(get) --> kind()
link["__" .. "index"] = nil
probe(get) --> nil
link.__index = { kind = "third" }
probe(get) --> third
getmetatable(object).__index = { kind = "near" }
probe(get) --> near
