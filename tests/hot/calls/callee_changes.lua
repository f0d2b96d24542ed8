-- A call site that has seen one function calls any other.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function call(f) local a, b = f(1, 2); return a, b end
hot(call, function(x, y) return x, y end)
print(call(function() end))                            --> nil	nil
print(call(function(x, y, z) return z, y, x end))      --> nil	2
print(call(function(...) return select("#", ...) end)) --> 2	nil
print(call(math.max))                                  --> 2	nil
print(call(setmetatable({}, { __call = function(_, x) return "callable", x end }))) --> callable	1
print(call(coroutine.wrap(function(x) coroutine.yield("yielded", x) end))) --> yielded	1
fails(call, nil)                                       --> attempt to call a nil value (local 'f')
