-- A metatable on numbers is consulted only where numbers have no meaning of their own.
debug.setmetatable(0, { __add = error, __eq = error, __lt = error, __len = math.abs, __call = math.max, __bor = function() return "bor" end })
local a, b = -3, 4.5
print(a + b, a == b, a < b, #a, a(1), a | 1, b | 1) --> 1.5	false	true	3	1	-3	bor
