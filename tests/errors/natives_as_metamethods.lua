-- A native metamethod or iterator is named by its role.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return setmetatable({}, { __add = string.rep }) + 1"
--5.3> t:1: bad argument #1 to '__add' (string expected, got table)
--5.4> t:1: bad argument #1 to 'add' (string expected, got table)
try "return setmetatable({}, { __index = math.sin }).x"
--5.3> t:1: bad argument #1 to '__index' (number expected, got table)
--5.4> t:1: bad argument #1 to 'index' (number expected, got table)
try "for _ in next, 5 do end" --> t:1: bad argument #1 to 'for iterator' (table expected, got number)
try "return setmetatable({}, { __add = 1 }) + 1"
--5.3> t:1: attempt to call a number value
--5.4> t:1: attempt to call a number value (metamethod 'add')
