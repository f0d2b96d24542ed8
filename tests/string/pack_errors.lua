-- Values must fit, data must suffice, and formats must be valid.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "string.pack('i1', 128)"            --> t:1: bad argument #2 to 'pack' (integer overflow)
try "string.pack('I1', -1)"             --> t:1: bad argument #2 to 'pack' (unsigned overflow)
try "string.pack('i17', 1)"             --> t:1: integral size (17) out of limits [1,16]
try "string.pack('y')"                  --> t:1: invalid format option 'y'
try "string.pack('c', '')"              --> t:1: missing size for format option 'c'
try "string.pack('c1', 'ab')"           --> t:1: bad argument #2 to 'pack' (string longer than given size)
try "string.pack('z', 'a\\0')"          --> t:1: bad argument #2 to 'pack' (string contains zeros)
try "string.pack('s1', ('x'):rep(256))" --> t:1: bad argument #2 to 'pack' (string length does not fit in given size)
try "string.pack('!4i3', 1)"            --> t:1: bad argument #1 to 'pack' (format asks for alignment not power of 2)
try "string.pack('X')"                  --> t:1: bad argument #1 to 'pack' (invalid next option for option 'X')
try "string.packsize('s')"              --> t:1: bad argument #1 to 'packsize' (variable-length format)
try "string.unpack('i4', 'abc')"        --> t:1: bad argument #2 to 'unpack' (data string too short)
try "string.unpack('z', 'abc')"
--5.3>
--5.4> t:1: bad argument #2 to 'unpack' (unfinished string for format 'z')
try "string.unpack('b', 'a', 3)"          --> t:1: bad argument #3 to 'unpack' (initial position out of string)
try "string.unpack('i9', ('\\1'):rep(9))" --> t:1: 9-byte integer does not fit into Lua Integer
