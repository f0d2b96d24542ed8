-- pairs gives next, the table and nil, or three results of __pairs.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local t = {}
local f, state, control = pairs(t)
print(f == next, state == t, control, select("#", pairs(t))) --> true	true	nil	3
print(pairs(setmetatable({}, { __pairs = function() return 1, 2, 3, 4 end }))) --> 1	2	3
try "pairs()"                                                --> t:1: bad argument #1 to 'pairs' (value expected)
try "for _ in pairs(nil) do end"                             --> t:1: bad argument #1 to 'for iterator' (table expected, got nil)
