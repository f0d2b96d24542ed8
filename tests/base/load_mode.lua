-- The mode says which kinds of chunk are allowed.
local binary = string.dump(function() return "ran" end)
print(load(binary, "=b", "b")(), load(binary, "=b", "bt")(), load("return 1", "=t", "t")()) --> ran	ran	1
print(load(binary, "=b", "t"))     --> nil	attempt to load a binary chunk (mode is 't')
print(load("return 1", "=t", "b")) --> nil	attempt to load a text chunk (mode is 'b')
