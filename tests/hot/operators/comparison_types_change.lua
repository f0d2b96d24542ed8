-- A comparison and its jump that have seen integers take every other pair.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function order(a, b) if a < b then return "<" elseif a == b then return "=" elseif a >= b then return ">" end return "?" end
local mt = { __lt = function(a, b) return #a < #b end, __le = function(a, b) return #a <= #b end, __eq = function(a, b) return #a == #b end }
hot(order, 1, 2); hot(order, 2, 1)
print(order(1, 1.0), order(1.5, 1), order(0 / 0, 1), order("a", "b"), order(math.maxinteger, 2 ^ 63), order(-0.0, 0))
--> =	>	?	<	<	=
print(order(setmetatable({}, mt), { 1 }), order({}, setmetatable({}, mt)), order(setmetatable({ 1 }, mt), {}))
--> <	=	>
fails(order, 1, "2") --> attempt to compare number with string
