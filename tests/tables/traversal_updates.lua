-- Existing fields may be changed or cleared during a traversal.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local t, visits = { 1, 2, 3, a = 4, b = 5, [10] = 6 }, 0
for k, v in pairs(t) do
  visits = visits + 1
  t[k] = v % 2 == 0 and v * 10 or nil
end
print(visits, dump(t)) --> 6	{10=60 2=20 a=40}
