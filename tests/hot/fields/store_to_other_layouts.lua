-- A store that has run on one layout never overwrites a neighbour in another.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function set(t) t.y = "set" end
hot(set, { x = 1, y = 2 })
for _, t in ipairs { { y = 1, x = 2 }, { x = 1, z = 2 }, { x = 1 }, { 1, 2 } } do set(t); print(dump(t)) end
--> {x=2 y=set}
--> {x=1 y=set z=2}
--> {x=1 y=set}
--> {1=1 2=2 y=set}
fails(set, "text") --> attempt to index a string value (local 't')
