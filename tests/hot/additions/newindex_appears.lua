-- A site that has added a key respects a __newindex that appears later in the same metatable.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local mt = {}
local function new() local t = setmetatable({}, mt); t.x = 1; t.y = 2; return t end
for _ = 1, 200 do new() end
mt.__newindex = function(t, k, v) rawset(t, k:upper(), v) end
print(dump(new())) --> {X=1 Y=2}
local store = {}
mt.__newindex = store
print(dump(new()), dump(store)) --> {}	{x=1 y=2}
mt.__newindex = nil
print(dump(new())) --> {x=1 y=2}
