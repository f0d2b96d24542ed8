-- tonumber gives nil for what is not a numeral, and is strict about its base.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(tonumber(1.5), tonumber(nil), tonumber({}), tonumber(true), tonumber("1" .. ("0"):rep(30)))
--> 1.5	nil	nil	nil	1e+30
print(tonumber("ff", 16), tonumber("-ZZ", 36), tonumber("7fffffffffffffff", 16), tonumber("10000000000000001", 16))
--> 255	-1295	9223372036854775807	1
try "tonumber()"       --> t:1: bad argument #1 to 'tonumber' (value expected)
try "tonumber(10, 10)" --> t:1: bad argument #1 to 'tonumber' (string expected, got number)
try "tonumber('1', 1)" --> t:1: bad argument #2 to 'tonumber' (base out of range)
