-- assert returns all its arguments, or raises its message as `error` would.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(assert(1, nil, 3))     --> 1	nil	3
try "assert(false)"          --> t:1: assertion failed!
try "assert(nil, 'message')" --> t:1: message
try "assert(false, 42)"      --> 42
try "assert()"               --> t:1: bad argument #1 to 'assert' (value expected)
