-- Clearing fields during a traversal works for a table that shares its layout, as does `next`.
local function make() return { a = 1, b = 2, c = 4, d = 8, e = 16 } end
local total = 0
for _ = 1, 100 do
  local t, u, key = make(), make(), nil
  for k, v in pairs(t) do t[k] = nil; total = total + v end
  repeat
    key = next(u, key)
    if key then total, u[key] = total + u[key], nil end
  until not key
  assert(next(t) == nil and next(u) == nil)
end
print(total, make().c) --> 6200	4
