-- A failed concatenation blames the operand that is neither string nor number.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return 'a' .. missing"                 --> t:1: attempt to concatenate a nil value (global 'missing')
try "local t = {}; return t .. 'a' .. 'b'"  --> t:1: attempt to concatenate a table value (local 't')
try "local a, b = {}, true; return a .. b"  --> t:1: attempt to concatenate a table value (local 'a')
try "local t = {}; return 1 .. t.name .. 2" --> t:1: attempt to concatenate a nil value (field 'name')
