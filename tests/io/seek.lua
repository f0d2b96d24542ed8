-- seek moves from the start, the current place or the end, and returns the position.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
File = io.tmpfile()
File:write("0123456789")
print(File:seek(), File:seek("set", 2), File:read(2), File:seek("cur", -1), File:read(1), File:seek("end", -3), File:read("a"))
--> 10	2	23	3	3	7	789
print(File:seek("set", -1)) --> nil	Invalid argument	22
try "File:seek('start')"    --> t:1: bad argument #1 to 'seek' (invalid option 'start')
