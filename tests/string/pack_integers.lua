-- Integers pack in either byte order and any width up to 16.
local function hex(s) return (s:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end
print(hex(string.pack("<i2>i2<I3", 1, 1, 0xABCDEF)), hex(string.pack("bB", -1, 255)), hex(string.pack(">i12", -2)))
--> 01000001efcdab	ffff	fffffffffffffffffffffffe
print(string.unpack("<i3>I2", "\255\255\255\1\2")) --> -1	258	6
print(string.unpack("<i16", string.pack("<i16", math.mininteger))) --> -9223372036854775808	17
print(string.unpack("<J", string.pack("<j", -1)))  --> -1	9
