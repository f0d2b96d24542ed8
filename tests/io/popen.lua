-- popen reads from or writes to a command, and close gives its status.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
local pipe = io.popen("echo from shell; exit 3")
print(pipe:read("l"), pipe:close())                           --> from shell	nil	exit	3
print(io.popen("cat > " .. name, "w"):write("piped"):close()) --> true	exit	0
for line in io.lines(name) do print(line) end                 --> piped
os.remove(name)
try "io.popen('true', 'rw')" --> t:1: bad argument #2 to 'popen' (invalid mode)
