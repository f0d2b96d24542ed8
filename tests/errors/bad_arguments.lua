-- A bad argument gives its position, the function as it was called, and the reason.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "string.rep()"                       --> t:1: bad argument #1 to 'rep' (string expected, got no value)
try "string.rep('x', {})"                --> t:1: bad argument #2 to 'rep' (number expected, got table)
try "string.rep('x', 1.5)"               --> t:1: bad argument #2 to 'rep' (number has no integer representation)
try "string.rep('x', '1.5')"             --> t:1: bad argument #2 to 'rep' (number has no integer representation)
try "local alias = math.sin; alias('x')" --> t:1: bad argument #1 to 'alias' (number expected, got string)
try "math.floor(io.stdout)"              --> t:1: bad argument #1 to 'floor' (number expected, got FILE*)
