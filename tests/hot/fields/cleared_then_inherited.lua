-- An own field that is cleared uncovers the inherited one, and covers it again when it returns.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local object = setmetatable({ a = 1, colour = "own" }, { __index = { colour = "inherited" } })
local function get(t) return t.colour end
probe(get, object) --> own
object.colour = nil
probe(get, object) --> inherited
object.colour = false
probe(get, object) --> false
rawset(object, "colour", nil)
probe(get, object) --> inherited
