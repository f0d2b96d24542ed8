-- Exponentiation is always done in floats.
local two, minus = 2, -8
print(two ^ 10, two ^ 0.5, two ^ -2, 0 ^ 0, minus ^ 2, minus ^ 3, two ^ 1024)
--> 1024.0	1.4142135623731	0.25	1.0	64.0	-512.0	inf
print(minus ^ 0.5 ~= minus ^ 0.5, (-math.huge) ^ 0.5, (-0.0) ^ 0.5, 1 ^ (0 / 0)) --> true	inf	0.0	1.0
