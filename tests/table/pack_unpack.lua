-- pack records the count; unpack takes any range.
local packed = table.pack(nil, 2, nil)
print(packed.n, table.pack().n, table.unpack(packed, 1, packed.n)) --> 3	0	nil	2	nil
print(table.unpack({ [-1] = "m", [0] = "z", "a" }, -1, 2)) --> m	z	a	nil
print(select("#", table.unpack({ 1 }, 3, 2)), table.unpack({ [math.maxinteger] = "top" }, math.maxinteger - 1, math.maxinteger))
--> 0	nil	top
