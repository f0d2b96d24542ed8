-- A failure gives nil, a message and the system's code; a bad mode is an error.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(io.open("no/such/file")) --> nil	no/such/file: No such file or directory	2
print(io.open(".", "w"))       --> nil	.: Is a directory	21
try "io.open('x', 'rw')"       --> t:1: bad argument #2 to 'open' (invalid mode)
try "io.open('x', 'rb+')"      --> t:1: bad argument #2 to 'open' (invalid mode)
try "io.lines('no/such/file')" --> t:1: cannot open file 'no/such/file' (No such file or directory)
try "io.input('no/such/file')" --> t:1: cannot open file 'no/such/file' (No such file or directory)
