-- char encodes code points.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(utf8.char(72, 0xE9, 0x20AC, 0x1F319):byte(1, -1)) --> 72	195	169	226	130	172	240	159	140	153
print(utf8.char() == "", #utf8.char(0x7F, 0x80, 0x7FF, 0x800, 0xFFFF, 0x10000)) --> true	15
try "return #utf8.char(0x7FFFFFFF)"
--5.3> t:1: bad argument #1 to 'char' (value out of range)
--5.4> 6
try "utf8.char(-1)" --> t:1: bad argument #1 to 'char' (value out of range)
