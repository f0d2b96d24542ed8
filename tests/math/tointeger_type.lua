-- tointeger converts only exact values; type tells the subtypes apart.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(math.tointeger(3.0), math.tointeger(3.5), math.tointeger(2 ^ 63), math.tointeger(-2 ^ 63), math.tointeger({}), math.tointeger("8"))
--> 3	nil	nil	-9223372036854775808	nil	8
print(math.type(1), math.type(1.0), math.type("1"), math.type(nil)) --> integer	float	nil	nil
try "math.type()" --> t:1: bad argument #1 to 'type' (value expected)
