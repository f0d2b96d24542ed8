-- Division rounds towards minus infinity.
local function divide(a, b) return a // b end
print(divide(7, 2), divide(-7, 2), divide(7, -2), divide(-7, -2), divide(-6, 3)) --> 3	-4	-4	3	-2
print(divide(7.5, 2), divide(-7.5, 2), divide(1, 0.0), divide(-1, 0.0), divide(-0.0, 1))
--> 3.0	-4.0	inf	-inf	-0.0
local n = -7
print(n // 2, n // 4, n // -1, n // 1, n // math.mininteger, 7 // n) --> -4	-2	7	-7	0	-1
