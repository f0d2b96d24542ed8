-- A closed file says so, and cannot be used.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
File = io.tmpfile()
local step = File:lines()
print(tostring(File):match("^file %(.+%)$") ~= nil, File:close(), tostring(File), io.type(File))
--> true	true	file (closed)	closed file
try "File:write('x')" --> t:1: attempt to use a closed file
try "File:close()"    --> t:1: attempt to use a closed file
try "io.output(File)" --> t:1: attempt to use a closed file
print(pcall(step))    --> false	file is already closed
