-- select counts its arguments or drops the first ones.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(select("#"), select("#", nil, nil), select(2, "a", "b", "c")) --> 0	2	b	c
print(select(-1, "a", "b"), select("2", "a", "b"), select(2.0, "a", "b"), select("#", select(9, "a")))
--> b	b	b	0
try "select(0, 'a')"  --> t:1: bad argument #1 to 'select' (index out of range)
try "select(-2, 'a')" --> t:1: bad argument #1 to 'select' (index out of range)
try "select('x')"     --> t:1: bad argument #1 to 'select' (number expected, got string)
