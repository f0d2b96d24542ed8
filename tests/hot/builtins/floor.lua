-- math.floor at a hot site still handles every kind of argument.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function floor(x) return (math.floor(x)) end
hot(floor, 1.5)
print(floor(-1.5), floor(3), floor(-0.0), floor("7.9"), floor(2 ^ 63), floor(-2 ^ 63), floor(1 / 0), floor(2 ^ 52 + 1))
--> -2	3	0	7	9.2233720368548e+18	-9223372036854775808	inf	4503599627370497
print(floor(0 / 0) ~= floor(0 / 0), floor(math.maxinteger), floor(-1e-300)) --> true	9223372036854775807	-1
fails(floor, nil) --> bad argument #1 to 'floor' (number expected, got nil)
fails(floor, "x") --> bad argument #1 to 'floor' (number expected, got string)
