-- A call takes a list, one string or one table, and may continue on the next line.
local function kind(...) return select("#", ...) .. type((...)) end
local object = { kind = function(_, ...) return kind(...) end }
print(kind "a", kind 'b', kind [[c]], kind {}, kind())    --> 1string	1string	1string	1table	0nil
print(object:kind "a", object:kind {}, object:kind(1, 2)) --> 1string	1table	2number
print(load("local f = ...\nlocal a = f\n('joined')\nreturn a")(kind)) --> 1string
