-- An __index function may rewire the chain that led to it.
local mt, calls = {}, 0
function mt.__index()
  calls = calls + 1
  if calls == 200 then mt.__index = { value = 1000 } end
  return 1
end
local object, sum = setmetatable({}, { __index = setmetatable({}, mt) }), 0
for _ = 1, 203 do sum = sum + object.value end
print(sum, calls) --> 3200	200
