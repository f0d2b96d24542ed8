-- setmetatable returns its table, and takes a table or nil.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local t, mt = {}, {}
print(setmetatable(t, mt) == t, getmetatable(t) == mt, getmetatable(setmetatable(t, nil)), getmetatable(1))
--> true	true	nil	nil
try "setmetatable('s', {})" --> t:1: bad argument #1 to 'setmetatable' (table expected, got string)
try "setmetatable({}, false)"
--5.3> t:1: bad argument #2 to 'setmetatable' (nil or table expected)
--5.4> t:1: bad argument #2 to 'setmetatable' (nil or table expected, got boolean)
try "getmetatable()" --> t:1: bad argument #1 to 'getmetatable' (value expected)
