-- A key that was absent is seen once it is added, by whichever way.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function get(t) return t.late end
local key = "la" .. "te"
for _, add in ipairs {
  function(t) t.late = "field" end,
  function(t) t[key] = "computed" end,
  function(t) rawset(t, key, "raw") end,
  function(t) setmetatable(t, { __index = { late = "inherited" } }) end,
} do
  local t = { x = 1 }
  for _ = 1, 200 do assert(get(t) == nil) end
  add(t)
  probe(get, t)
  --> field
  --> computed
  --> raw
  --> inherited
end
