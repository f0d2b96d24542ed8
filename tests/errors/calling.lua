-- A failed call names what was called.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "missing()"                       --> t:1: attempt to call a nil value (global 'missing')
try "local v = 1; v()"                --> t:1: attempt to call a number value (local 'v')
try "local v; (function() v() end)()" --> t:1: attempt to call a nil value (upvalue 'v')
try "string.missing()"                --> t:1: attempt to call a nil value (field 'missing')
try "local t = {}; t:missing()"       --> t:1: attempt to call a nil value (method 'missing')
try "return missing()"                --> t:1: attempt to call a nil value (global 'missing')
try "('text')()"                      --> t:1: attempt to call a string value (constant 'text')
try "(function() end)()()"            --> t:1: attempt to call a nil value
