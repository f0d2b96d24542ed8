-- A file is closable, and io.lines hands its file to the loop.
-- test: only 5.4
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "one\ntwo\n"
local kept
do local file <close> = assert(io.open(name)); kept = file end
local iterator, state, control, file = io.lines(name)
for _ in iterator, state, control, file do break end
print(io.type(kept), io.type(file)) --> closed file	closed file
os.remove(name)
