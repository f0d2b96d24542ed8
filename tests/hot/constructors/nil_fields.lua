-- A field whose value turns out nil is absent, for next, __index and __newindex alike.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function make(a, b, c) return { a = a, b = b, c = c } end
for _ = 1, 200 do make(1, 2, 3) end
print(dump(make(nil, 2, nil)), next(make())) --> {b=2}	nil
local t = setmetatable(make(1, nil, 3), { __index = { b = "inherited" }, __newindex = function(_, k) print("new", k) end })
--> new	b
t.b = 2
print(t.b) --> inherited
