-- Objects of one class may differ in whether they override a member.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local mt = { __index = { size = "class" } }
local function get(t) return t.size end
probe(get, setmetatable({ a = 1 }, mt))                  --> class
probe(get, setmetatable({ size = "own" }, mt))           --> own
probe(get, setmetatable({ a = 1, size = "second" }, mt)) --> second
probe(get, setmetatable({}, mt))                         --> class
