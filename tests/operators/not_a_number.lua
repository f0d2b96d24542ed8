-- NaN is unordered, so `not (a < b)` is not `a >= b`.
local nan = 0 / 0
print(nan == nan, nan ~= nan, nan < 1, nan <= 1, nan > 1, nan >= 1.0, 1 < nan, 1 >= nan)
--> false	true	false	false	false	false	false	false
print(not (nan < 1), not (nan >= 1), rawequal(nan, nan)) --> true	true	false
if nan < 0 then print "less" elseif nan >= 0 then print "not less" else print "neither" end --> neither
