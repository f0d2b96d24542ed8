-- Shifts fill with zeros, reverse for negative counts and give zero from 64 on.
local function both(x, n) return x << n, x >> n end
print(both(-1, 1))               --> -2	9223372036854775807
print(both(16, -2))              --> 4	64
print(both(-1, 63))              --> -9223372036854775808	1
print(both(-1, 64))              --> 0	0
print(both(-1, math.mininteger)) --> 0	0
local x = 5
print(x << 0, x << 62, x << 64, x >> -1, x << -1, 1 << x, -1 >> x)
--> 5	4611686018427387904	0	10	2	32	576460752303423487
