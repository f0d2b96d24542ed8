-- Tables that were built alike are not affected by each other's changes.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function point() return { x = 1, y = 2 } end
local function describe(t) return tostring(t.x) .. tostring(t.y) .. tostring(t.z) .. dump(t) end
local a, b, c, d = point(), point(), point(), point()
for _ = 1, 100 do describe(a) end
b.z = 3
c.x = nil
d[1], d[true] = "item", "flag"
print(describe(a), describe(b), describe(c)) --> 12nil{x=1 y=2}	123{x=1 y=2 z=3}	nil2nil{y=2}
print(describe(d), describe(point()))        --> 12nil{1=item true=flag x=1 y=2}	12nil{x=1 y=2}
