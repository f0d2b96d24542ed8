-- Floats pack as IEEE singles or doubles.
local function hex(s) return (s:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end
print(hex(string.pack(">f", 1.5)), hex(string.pack(">d", -2)), hex(string.pack("<n", 1 / 0)))
--> 3fc00000	c000000000000000	000000000000f07f
print(string.unpack("f", string.pack("f", 0.1))) --> 0.10000000149012	5
