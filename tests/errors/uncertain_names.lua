-- A value that may have come from either of two places has no name.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return (first or second).x"                       --> t:1: attempt to index a nil value
try "local a = {}; return (a.b and a.c)()"             --> t:1: attempt to call a nil value
try "local a; do local b = 1 end; local c; return c.x" --> t:1: attempt to index a nil value (local 'c')
try "local a = {}; if a then return a.b.c end"         --> t:1: attempt to index a nil value (field 'b')
