-- A site that has added a key overwrites it in a table that has it, or once had it.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function add(t, v) t.k = v; return t end
for _ = 1, 200 do add({ a = 1 }, 1) end
print(dump(add(add({ a = 1 }, 1), 2)), dump(add(add(add({ a = 1 }, 1), nil), 3))) --> {a=1 k=2}	{a=1 k=3}
