-- The raw functions bypass metamethods and check their arguments.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local t = setmetatable({ 1 }, { __index = error, __newindex = error, __len = error, __eq = error })
print(rawset(t, 2.0, "b") == t, rawget(t, 2), rawget(t, nil), rawlen(t), rawlen("abc"), rawequal(t, {}), rawequal(1, 1.0))
--> true	b	nil	2	3	false	true
try "rawget('s', 1)"     --> t:1: bad argument #1 to 'rawget' (table expected, got string)
try "rawset({}, 1)"      --> t:1: bad argument #3 to 'rawset' (value expected)
try "rawset({}, nil, 1)" --> table index is nil
try "rawlen(1)"
--5.3> t:1: bad argument #1 to 'rawlen' (table or string expected)
--5.4> t:1: bad argument #1 to 'rawlen' (table or string expected, got number)
try "rawequal(1)" --> t:1: bad argument #2 to 'rawequal' (value expected)
