-- A chain that loops is an error.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local t = {}; setmetatable(t, { __index = t }); return t.x" --> t:1: '__index' chain too long; possible loop
try "local t = {}; setmetatable(t, { __index = t }); t:method()" --> t:1: '__index' chain too long; possible loop
try "local t = {}; setmetatable(t, { __newindex = t }); t[1] = 1" --> t:1: '__newindex' chain too long; possible loop
