-- A count or a length that exceeds memory does not bring the program down.
local file = io.tmpfile()
file:write("abc")
file:seek("set")
local ok, result = pcall(file.read, file, 1 << 50)
print(ok and result == "abc" or result:find("not enough memory") ~= nil) --> true
print(pcall(string.unpack, "s8", string.pack("j", 1 << 50)))
--> false	bad argument #2 to 'string.unpack' (data string too short)
