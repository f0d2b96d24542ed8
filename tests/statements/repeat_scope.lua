-- The condition of `repeat` sees the body's locals, which are fresh in each round.
local getters, n = {}, 0
repeat
  n = n + 1
  local square = n * n
  getters[n] = function() return square end
until (function() return square > 5 end)()
print(n, getters[1](), getters[2](), getters[3]()) --> 3	1	4	9
