-- write takes strings and numbers and returns its file.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(io.write("a", 1, " ", 2.5, " ") == io.stdout, io.stdout:write() == io.stdout) --> a1 2.5 true	true
try "io.write({})"             --> t:1: bad argument #1 to 'write' (string expected, got table)
try "io.stdout:write('', nil)" --> t:1: bad argument #2 to 'write' (string expected, got nil)
