-- An operand of a bitwise operator must have an exact integer value.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return 1.5 | 0"                 --> t:1: number has no integer representation
try "local x = 2 ^ 63; return x & 1" --> t:1: number (local 'x') has no integer representation
try "local x = 0 / 0; return ~x"     --> t:1: number (local 'x') has no integer representation
try "return '3' | 4, '0x10' >> 1, '2.0' & 3"
--5.3> 7	8	2
--5.4> t:1: attempt to perform bitwise operation on a string value (constant '3')
try "return '1.5' | 0"
--5.3> t:1: number has no integer representation
--5.4> t:1: attempt to perform bitwise operation on a string value (constant '1.5')
try "local s = 'a'; return s | 0" --> t:1: attempt to perform bitwise operation on a string value (local 's')
try "local t = {}; return 1 << t" --> t:1: attempt to perform bitwise operation on a table value (local 't')
