-- abs, sqrt, min and max at hot sites still handle every kind of argument.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function all(a, b) return math.abs(a), math.sqrt(b), math.min(a, b), (math.max(a, b)) end
hot(all, -1, 4)
print(all(-1.5, 4)) --> 1.5	2.0	-1.5	4
print(all(4.0, 4))  --> 4.0	2.0	4.0	4.0
print(all(math.mininteger, 2 ^ 64))
--> -9223372036854775808	4294967296.0	-9223372036854775808	1.844674407371e+19
print(all((1 << 53) + 1, 2 ^ 53)) --> 9007199254740993	94906265.624252	9.007199254741e+15	9007199254740993
fails(all, 1, {})                 --> bad argument #1 to 'sqrt' (number expected, got table)
