-- loadfile compiles a file, with a mode and an environment; dofile also runs it.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "return value, ..."
value = "global"
print(loadfile(name)("arg"))                                    --> global	arg
print(loadfile(name, "t", { value = "boxed" })(), dofile(name)) --> boxed	global
print(loadfile(name, "b"))                                      --> nil	attempt to load a text chunk (mode is 'b')
print(debug.getinfo(loadfile(name)).source == "@" .. name)      --> true
os.remove(name)
print(loadfile("no/such/file"))      --> nil	cannot open no/such/file: No such file or directory
print(pcall(dofile, "no/such/file")) --> false	cannot open no/such/file: No such file or directory
