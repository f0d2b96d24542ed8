-- Arithmetic that has seen only floats keeps integers exact.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function poly(a, b, c) return a * b + c, a * a - b * b, (a + b) / c end
hot(poly, 1.5, 2.5, 0.5)
print(poly(3, 4, 2))             --> 14	-7	3.5
print(poly(1 << 31, 1 << 31, 1)) --> 4611686018427387905	0	4294967296.0
print(poly(0.1, 10, -1))         --> 0.0	-99.99	-10.1
