-- Items must be comparable, and the order consistent.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "table.sort({ {}, {} })"                                    --> attempt to compare two table values
try "table.sort({ 1, 2 }, 'name')"                              --> t:1: bad argument #2 to 'sort' (function expected, got string)
try "table.sort({ 1, 2, 3, 4, 5 }, function() return true end)" --> t:1: invalid order function for sorting
try "table.sort(setmetatable({}, { __len = function() return math.maxinteger end }))"
--> t:1: bad argument #1 to 'sort' (array too big)
