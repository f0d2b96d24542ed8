-- A target's table and key are fixed before any assignment happens, upvalues included.
local t, k = {}, "a"
local old = t
local function swap() t[k], t, k = 1, {}, "b" end
swap()
print(old.a, old.b, next(t), k) --> 1	nil	nil	b
local list = { 1, 2, 3 }
list[list[1]], list[list[3]] = list[3], list[1]
print(table.concat(list, " ")) --> 3 2 1
