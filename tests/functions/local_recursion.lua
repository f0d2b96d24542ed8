-- `local function` is in scope in its own body; `local f = function` is not.
local function fact(n) return n == 0 and 1 or n * fact(n - 1) end
local peek = function() return peek end
print(fact(20), peek()) --> 2432902008176640000	nil
