-- io.read, io.write and io.lines use the default files, but print does not.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
io.output(name)
io.write("first\n", "second\n")
print(io.flush() ~= nil, io.close()) --> true	true
try "io.write('x')"
--5.3> t:1: standard output file is closed
--5.4> t:1: default output file is closed
io.output(io.stdout)
io.input(name)
print(io.read(), io.lines()(), io.read(), io.input():close()) --> first	second	nil	true
try "io.read()"
--5.3> t:1: standard input file is closed
--5.4> t:1: default input file is closed
os.remove(name)
