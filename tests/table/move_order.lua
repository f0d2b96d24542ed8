-- move goes backwards only when it must.
local function order(from, to, at)
  local log = {}
  local t = setmetatable({}, { __index = function(_, i) log[#log + 1] = "r" .. i end, __newindex = function(_, i) log[#log + 1] = "w" .. i end })
  table.move(t, from, to, at)
  return table.concat(log, " ")
end
print(order(1, 2, 2)) --> r2 w3 r1 w2
print(order(2, 3, 1)) --> r2 w1 r3 w2
print(order(1, 2, 3)) --> r1 w3 r2 w4
