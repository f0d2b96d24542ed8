-- A remainder has the sign of the divisor.
local function modulo(a, b) return a % b end
print(modulo(7, 3), modulo(-7, 3), modulo(7, -3), modulo(-7, -3), modulo(-6, 3)) --> 1	2	-2	-1	0
print(modulo(5.5, 2), modulo(-5.5, 2), modulo(5.5, -2), modulo(-4.0, 2), modulo(2 ^ 60, 7))
--> 1.5	0.5	-0.5	-0.0	1.0
print(modulo(1, math.huge), modulo(-1, math.huge), modulo(1, -math.huge)) --> 1.0	inf	-inf
local n = -7
print(n % 2, n % 8, n % -8, n % 1, n % 4294967296, n % math.maxinteger, n % 2.5)
--> 1	1	-7	0	4294967289	9223372036854775800	0.5
