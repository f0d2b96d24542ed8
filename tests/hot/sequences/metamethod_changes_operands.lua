-- A metamethod may change a local that the next step uses.
local function run(make)
  local a, b = 1, 10
  local t = make(function() a, b = 2, 20 end)
  local sum = t.x + b
  return sum + a
end
for _ = 1, 200 do run(function() return { x = 0 } end) end
print(run(function(change) return setmetatable({}, { __index = function() change(); return 0 end }) end)) --> 22
