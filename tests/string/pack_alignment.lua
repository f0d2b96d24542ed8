-- Alignment is off until "!" turns it on.
local function hex(s) return (s:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end
print(string.packsize("bi8"), string.packsize("!bi8"), string.packsize("!4bi8"), string.packsize("!8bXi4b"), string.packsize("!bc3 h"))
--> 9	16	12	5	6
print(string.packsize("hlijnTfd"), hex(string.pack("<!4bi4", 1, 2)), string.unpack("<!2h", "..\7\0", 2))
--> 50	0100000002000000	7	5
