-- A string __name stands for the type in tostring and in messages.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
Point = setmetatable({}, { __name = "Point" })
print(tostring(Point):match("^%a+: "), tostring(setmetatable({}, { __name = 1 })):match("^%a+: "), type(Point))
--> Point: 	table: 	table
try "return Point + 1"         --> t:1: attempt to perform arithmetic on a Point value (global 'Point')
try "return Point < io.stdout" --> t:1: attempt to compare Point with FILE*
try "return ('x'):rep(Point)"  --> t:1: bad argument #1 to 'rep' (number expected, got Point)
try "Point()"                  --> t:1: attempt to call a Point value (global 'Point')
