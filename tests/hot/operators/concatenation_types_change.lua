-- A concatenation that has seen short strings takes numbers, long strings and objects.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function join(a, b) return a .. "-" .. b end
hot(join, "a", "b")
print(join(1, 2.0), join("", ""), #join(("x"):rep(50), "y"), ({ ["k-1"] = "key" })[join("k", 1)])
--> 1-2.0	-	52	key
print(join(setmetatable({}, { __concat = function(_, rest) return "object" .. rest end }), "b")) --> object-b
fails(join, "a", nil) --> attempt to concatenate a nil value (local 'b')
