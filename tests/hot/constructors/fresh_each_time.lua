-- A constructor gives a new table each time, whatever became of the earlier ones.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function make() return { 1, 2, kind = "k", inner = {}, size = 0 } end
for i = 1, 200 do
  local t = make()
  t[1], t[3], t.kind, t.size, t.extra, t.inner.x = i, i, nil, i, i, i
  setmetatable(t, { __index = t })
end
local t = make()
t.inner = dump(t.inner)
print(dump(t), getmetatable(t)) --> {1=1 2=2 inner={} kind=k size=0}	nil
