-- A constant operand that is reached through `or` keeps its jump.
local two = 2
print(1 | (2 or 3), 1 | (two or 4), (two and 6) & 3) --> 3	3	2
