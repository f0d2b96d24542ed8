-- A key given twice, or also as a computed key, ends with its last value.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function make(key) return { a = 1, [key] = 2, b = 3, b = 4 } end
for _ = 1, 200 do make "c" end
print(dump(make "a"), dump(make "b"), dump(make(1)), dump(make "c"))
--> {a=2 b=4}	{a=1 b=4}	{1=2 a=1 b=4}	{a=1 b=4 c=2}
