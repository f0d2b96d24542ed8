-- A float with an integer value is the same key as that integer.
local t = { [1.0] = "one", [2 ^ 53] = "big", [-0.0] = "zero", [1.5] = "half", [2 ^ 63] = "float", [1 / 0] = "inf" }
print(t[1], t[1 << 53], t[0], t[1.5], t[2 ^ 63], t[math.mininteger], t[math.huge], #t)
--> one	big	zero	half	float	nil	inf	1
print(next { [3.0] = true }, t["1"]) --> 3	nil
