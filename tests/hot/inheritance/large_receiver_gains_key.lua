-- An object with many computed keys may gain the key that it has been inheriting.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local object = setmetatable({}, { __index = { size = "class" } })
for i = 1, 100 do object["k" .. i] = i end
local function get() return object.size end
probe(get) --> class
object["si" .. "ze"] = "own"
probe(get) --> own
object.size = nil
probe(get) --> class
