-- Reading a file opened for writing fails softly, and so does the reverse.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "text"
local reader, writer = io.open(name, "r"), io.open(name, "a")
print(reader:write("x"))                               --> nil	Bad file descriptor	9
print(writer:read())                                   --> nil	Bad file descriptor	9
print(pcall(writer:lines()))                           --> false	Bad file descriptor
print(reader:close(), writer:close(), os.remove(name)) --> true	true	true
