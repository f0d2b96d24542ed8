-- A field must lie within the 32 bits.
-- test: only 5.3
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(bit32.extract(0xABCD, 4, 8), bit32.extract(-1, 31), bit32.replace(0xFFFF, 0, 4, 8), bit32.replace(0, 7, 0))
--> 188	1	61455	1
try "bit32.extract(1, -1)"       --> t:1: bad argument #2 to 'extract' (field cannot be negative)
try "bit32.extract(1, 0, 0)"     --> t:1: bad argument #3 to 'extract' (width must be positive)
try "bit32.replace(1, 1, 30, 3)" --> t:1: trying to access non-existent bits
