-- A loaded function has fresh upvalues: the first is the environment, the others are nil.
local first, second = 1, 2
local copy = load(string.dump(function() return first, second end))
print(copy() == _G, (select(2, copy())), debug.getupvalue(copy, 2)) --> true	nil	second	nil
print(pcall(string.dump, type)) --> false	unable to dump given function
