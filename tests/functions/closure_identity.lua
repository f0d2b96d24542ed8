-- Closures with different upvalues are different keys.
local function make(n) return function() return n end end
local a, b = make(1), make(1)
local names = { [a] = "a", [b] = "b", [print] = "print" }
print(a == b, names[a], names[b], names[print], names[make(1)]) --> false	a	b	print	nil
