-- A constructor sees the old value of the variable that it is assigned to.
local t = { depth = 0 }
t = { depth = t.depth + 1, t }
t = { t, depth = t.depth + 1 }
print(t.depth, t[1].depth, t[1][1].depth) --> 2	1	0
