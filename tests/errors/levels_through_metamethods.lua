-- Level 2 in a metamethod is the code that triggered it.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local t = setmetatable({}, { __newindex = function() error('read-only', 2) end })\n\nt.x = 1" --> t:3: read-only
try "local t = setmetatable({}, { __lt = function() error('unordered', 2) end })\nif t < t then end"
--> t:2: unordered
try "local function check() error('bad', 2) end\nlocal function tail() return check() end\ntail()" --> t:3: bad
