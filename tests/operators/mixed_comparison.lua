-- Integers and floats compare by their exact mathematical values.
local big, max, min = 1 << 53, math.maxinteger, math.mininteger
print(1 == 1.0, big + 1 == big + 0.0, big + 1 > big + 0.0, big + 0.0 < big + 1) --> true	false	true	true
print(max == 2.0 ^ 63, max < 2.0 ^ 63, max + 0.0 <= max, min == -2.0 ^ 63, min <= -2.0 ^ 63, min < -2.0 ^ 63)
--> false	true	false	true	true	false
print(max < math.huge, min > -math.huge, 3 < 3.5, -3 <= -3.5, 4 >= 3.5) --> true	true	true	false	true
