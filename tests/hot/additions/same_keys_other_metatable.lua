-- Two tables with the same keys may differ in whether they have __newindex.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function add(t) t.added = 1; return t end
local plain, guarded = {}, { __newindex = function() end }
for _ = 1, 200 do add({ a = 1 }) end
print(dump(add(setmetatable({ a = 1 }, guarded)))) --> {a=1}
for _ = 1, 200 do add(setmetatable({ a = 1 }, plain)) end
print(dump(add(setmetatable({ a = 1 }, guarded))), dump(add({ a = 1 }))) --> {a=1}	{a=1 added=1}
