-- A huge range fails at its first bad item, without reserving room for the rest.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "table.concat({ 'a' }, 'x', 1, math.maxinteger)" --> t:1: invalid value (nil) at index 2 in table for 'concat'
try "table.concat(setmetatable({}, { __len = function() return 1 << 50 end }))"
--> t:1: invalid value (nil) at index 1 in table for 'concat'
try "table.move(setmetatable({}, { __index = function() error('first read', 0) end }), 1, 1 << 50, 1, {})"
--> first read
try "local t = { [1 << 50] = 1, [1 << 31] = 2 }; return #t, t[1 << 50]" --> 0	1
