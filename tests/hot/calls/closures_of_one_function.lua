-- Closures of one function each use their own upvalues.
local function adder(n) return function(x) return x + n end end
local function call(f) return (f(1)) end
local first = adder(1)
for _ = 1, 200 do call(first) end
print(call(adder(10)), call(adder(0.5)), call(first)) --> 11	1.5	2
debug.setupvalue(first, 1, 100)
print(call(first)) --> 101
