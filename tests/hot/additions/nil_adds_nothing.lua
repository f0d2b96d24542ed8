-- A site that has added a key adds nothing when the value is nil.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function new(v) local t = {}; t.a = 1; t.b = v; t.c = 3; return t end
for _ = 1, 200 do new(2) end
local t = new(nil)
print(dump(t), setmetatable(t, { __index = { b = "inherited" } }).b) --> {a=1 c=3}	inherited
for _ = 1, 200 do new(nil) end
print(dump(new(false))) --> {a=1 b=false c=3}
