-- Failed arithmetic blames the first operand that is not a number.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return missing + 1"                  --> t:1: attempt to perform arithmetic on a nil value (global 'missing')
try "local a, b = 1, {}; return a * b"    --> t:1: attempt to perform arithmetic on a table value (local 'b')
try "local a, b = true, {}; return a / b" --> t:1: attempt to perform arithmetic on a boolean value (local 'a')
try "local t = {}; return -t.x"           --> t:1: attempt to perform arithmetic on a nil value (field 'x')
try "local f = print; return (function() return 2 ^ f end)()"
--> t:1: attempt to perform arithmetic on a function value (upvalue 'f')
try "local t = {}; return t.x % 2 // 1" --> t:1: attempt to perform arithmetic on a nil value (field 'x')
