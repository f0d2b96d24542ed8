-- The second operand's metamethod is used only when the first has none.
local a = setmetatable({}, { __add = function() return "a" end })
local b = setmetatable({}, { __add = function() return "b" end, __sub = function() return "b" end })
print(a + b, b + a, a - b, nil + b, {} + a) --> a	b	b	b	a
