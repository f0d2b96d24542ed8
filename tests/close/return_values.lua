-- Results are computed before closing, and closing does not disturb them.
-- test: only 5.4
local function busy() return setmetatable({}, { __close = function() return ("x"):rep(20):byte(1, -1) end }) end
local function one() local n = 1; local c <close> = setmetatable({}, { __close = function() n = 2 end }); return n + 0 end
local function many(...) local a <close>, b = busy(), 0; local c <close> = busy(); return b, ... end
print(one(), many(1, nil, 3))                      --> 1	0	1	nil	3
print(select("#", many(table.unpack({}, 1, 300)))) --> 301
