-- Runaway recursion through require, dofile or a reader is an error.
-- test: heavy
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
function package.preload.again() return (require "again") end
print(select(2, pcall(require, "again")):match("stack overflow")) --> stack overflow
local failure
local function reader() local _, message = load(reader); failure = failure or message end
reader()
print(failure:find("overflow") ~= nil or failure:find("C levels") ~= nil) --> true
Name = name
save "dofile(Name)"
print((pcall(dofile, name)), os.remove(name)) --> false	true
