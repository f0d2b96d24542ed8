-- An operator's metamethod may be a callable table or a native function.
local callable = setmetatable({}, { __call = function(_, _, b) return b end })
local v = setmetatable({ 1, 2 }, { __add = callable, __lt = callable, __len = rawlen, __concat = rawequal, __newindex = rawset, __index = type })
v.x = 1
print(v + 7, v < false, #v, v .. v, v.x, v.y) --> 7	false	2	true	1	table
