-- A native function called from native code is named by its place among the loaded modules.
print(pcall(string.rep))         --> false	bad argument #1 to 'string.rep' (string expected, got no value)
print(pcall(setmetatable, 1))    --> false	bad argument #1 to 'setmetatable' (table expected, got number)
print(pcall(ipairs {}, {}, "x")) --> false	bad argument #2 to '?' (number expected, got string)
print(pcall(table.sort, { {}, {} }, math.fmod))
--> false	bad argument #2 to 'math.fmod' (number expected, got table)
