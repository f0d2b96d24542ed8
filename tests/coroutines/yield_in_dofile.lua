-- A file run by dofile may yield.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "return coroutine.yield('inside'), 'end'"
local run = coroutine.wrap(function() return dofile(name) end)
print(run(), run("back")) --> inside	back	end
os.remove(name)
