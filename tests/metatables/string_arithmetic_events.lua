-- String arithmetic belongs to the string metatable, which defers to the other operand.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local v = setmetatable({}, { __add = function(a) return "other:" .. a end })
print("1" + v, "x" + v, getmetatable("").__mul("2", "3")) --> other:1	other:x	6
getmetatable("").__add = nil
try "return '1' + 1" --> t:1: attempt to perform arithmetic on a string value (constant '1')
try "return '1' - 1" --> 0
