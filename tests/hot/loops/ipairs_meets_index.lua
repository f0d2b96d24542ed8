-- A hot ipairs loop goes on through __index, even one that appears in the middle.
local function walk(t, change)
  local n = 0
  for i in ipairs(t) do n = i; if change then change(t, i) end end
  return n
end
for _ = 1, 100 do walk { 1, 2, 3 } end
print(walk(setmetatable({ 1, nil, 3 }, { __index = { [2] = 2, [4] = 4 } }))) --> 4
print(walk({ 1, 2 }, function(t) setmetatable(t, { __index = function(_, i) return i < 6 or nil end }) end)) --> 5
