-- __newindex runs only for absent keys, and stores nothing by itself; rawset bypasses it.
local t = setmetatable({ own = false }, { __newindex = function(_, key, value) print("new", key, value) end })
t.own = 1
t.other = 2  --> new	other	2
t[nil] = nil --> new	nil	nil
rawset(t, "other", 3)
t.other = 4
print(t.own, t.other) --> 1	4
