-- Strings pack with a fixed size, a terminator or a length.
local function hex(s) return (s:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end
print(hex(string.pack("c4z>s2", "ab", "cd", "ef")), hex(string.pack("c0x", ""))) --> 6162000063640000026566	00
print(string.unpack("c2zs1", "abcd\0\2efgh")) --> ab	cd	ef	9
print(string.unpack("B", "abc", -1))          --> 99	4
