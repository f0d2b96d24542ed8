-- Arithmetic that has seen only integers takes floats, strings and objects.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function mix(a, b) return a + b, a - 1, 2 * b, a // b, a % 3, -a end
local function tag() return "meta" end
hot(mix, 7, 2)
print(mix(7.5, 2)) --> 9.5	6.5	4	3.0	1.5	-7.5
print(mix(7, 2.0)) --> 9.0	6	4.0	3.0	1	-7
print(mix(math.mininteger, -1))
--> 9223372036854775807	9223372036854775807	-2	-9223372036854775808	1	-9223372036854775808
print(mix("7", "2"))
--5.3> 9.0	6.0	4.0	3.0	1.0	-7.0
--5.4> 9	6	4	3	1	-7
print(mix(setmetatable({}, { __add = tag, __sub = tag, __idiv = tag, __mod = tag, __unm = tag }), 2))
--> meta	meta	4	meta	meta	meta
fails(mix, 7, 0)   --> attempt to divide by zero
fails(mix, 7, nil) --> attempt to perform arithmetic on a nil value (local 'b')
