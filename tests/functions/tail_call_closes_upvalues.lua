-- A tail call ends the caller's variables before it reuses their place.
local function apply(f, a, b) return f(), a, b end
local function make(x) local y = x * 2; return apply(function() return x + y end, "p", "q") end
print(make(5)) --> 15	p	q
