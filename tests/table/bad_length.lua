-- A length from __len must convert to an integer.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return table.unpack(setmetatable({ 1, 2, 3 }, { __len = function() return '2' end }))" --> 1	2
try "table.insert(setmetatable({}, { __len = function() return 1.5 end }), 1)"
--> t:1: object length is not an integer
try "table.concat('text')" --> t:1: bad argument #1 to 'concat' (table expected, got string)
