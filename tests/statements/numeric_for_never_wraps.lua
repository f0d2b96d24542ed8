-- An integer loop computes its count beforehand, so it stops at the edge of the range.
-- test: only 5.4
local function rounds(from, to, by)
  local n = 0
  for _ = from, to, by do n = n + 1 end
  return n
end
local max, min = math.maxinteger, math.mininteger
print(rounds(max - 1, max, 1), rounds(min + 1, min, -1), rounds(min, max, max), rounds(max, min, min))
--> 2	2	3	2
print(rounds(max, math.huge, 1), rounds(min, -math.huge, -1), rounds(max, 2.0 ^ 63, -1)) --> 1	1	0
