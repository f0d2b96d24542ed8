-- Upvalues can be listed and set.
local a, b = 1, 2
local function f() return b, a end
print(debug.getupvalue(f, 1)) --> b	2
print(debug.setupvalue(f, 2, "set"), a, select("#", debug.getupvalue(f, 3)), select("#", debug.setupvalue(f, 0, 1)))
--> a	set	0	0
print(debug.getupvalue(load(""), 1), (debug.getupvalue(load(string.dump(f, true)), 1)))
--5.3> _ENV	(*no name)
--5.4> _ENV	(no name)
