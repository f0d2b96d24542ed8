-- Operands reach a metamethod in source order, constants unchanged.
local function show(a, b) return (type(a) == "table" and "v" or a) .. ":" .. (type(b) == "table" and "v" or b) end
local v = setmetatable({}, { __add = show, __sub = show, __mul = show, __band = show, __shl = show, __shr = show })
print(v + 1, 1 + v, v - 1, 1 - v, v - 0, 2.0 * v, v * 1000000, "3" + v)
--> v:1	1:v	v:1	1:v	v:0	2.0:v	v:1000000	3:v
print(v & 1, 1 & v, 1.5 & v, v << 2, 2 << v, v >> -2, "x" >> v) --> v:1	1:v	1.5:v	v:2	2:v	v:-2	x:v
