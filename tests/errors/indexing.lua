-- A failed index names the variable that held the value.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return missing.x"                            --> t:1: attempt to index a nil value (global 'missing')
try "local v; v.x = 1"                            --> t:1: attempt to index a nil value (local 'v')
try "local v = 1; (function() return v[1] end)()" --> t:1: attempt to index a number value (upvalue 'v')
try "local t = { a = {} }; return t.a.b.c"        --> t:1: attempt to index a nil value (field 'b')
try "local t = {}; t.a:method()"                  --> t:1: attempt to index a nil value (field 'a')
try "return (nil).x"                              --> t:1: attempt to index a nil value
try "local s = 'text'; s.x = 1"                   --> t:1: attempt to index a string value (local 's')
