-- getmetatable at a hot site notices a __metatable field that comes and goes.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local mt = {}
local t = setmetatable({}, mt)
local function get(v) local found = getmetatable(v); return found == mt and "real" or found end
probe(get, t) --> real
mt.__metatable = "mask"
probe(get, t) --> mask
mt.__metatable = nil
probe(get, t) --> real
probe(get, 1) --> nil
