-- A file that is collected is flushed and closed.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
;(function() io.open(name, "w"):write("not lost") end)()
collectgarbage()
for line in io.lines(name) do print(line) end --> not lost
os.remove(name)
