-- min and max return one of their arguments, the first among equals.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(math.max(1, 2.5, -1), math.min(1, 2.5), math.max(1, 1.0), math.min(1.0, 1), math.max(7)) --> 2.5	1	1	1.0	7
print(math.max(math.maxinteger, 2 ^ 63), math.min((1 << 53) + 1, 2 ^ 53), math.max(1, 0 / 0))
--> 9.2233720368548e+18	9.007199254741e+15	1
try "math.max()" --> t:1: bad argument #1 to 'max' (value expected)
