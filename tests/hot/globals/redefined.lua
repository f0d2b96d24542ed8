-- A global is read afresh after any kind of store.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function get() return setting end
probe(get) --> nil
setting = 1
probe(get) --> 1
_G["set" .. "ting"] = 2
probe(get) --> 2
rawset(_G, "setting", 3)
probe(get) --> 3
load("setting = nil")()
probe(get) --> nil
