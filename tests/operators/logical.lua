-- `and` and `or` give one of their operands; only nil and false are false.
print(nil and 1, false and 1, 0 and "", nil or false, false or nil, 0 or 1) --> nil	false		false	nil	0
print(not nil, not 0, not not "", not (nil or false), (1 and nil) == nil) --> true	false	true	true	true
local a, b = false, 5
print(a or b > 3, a and b or "else", not a and b, (a or b) + 1, b < 3 or a, not (b and a))
--> true	else	5	6	false	true
