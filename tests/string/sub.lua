-- Positions count from either end and are clipped to the string.
local s = "perilune"
print(s:sub(2, 4), s:sub(-4), s:sub(-4, -2), s:sub(0), s:sub(5, 100), s:sub(-100, 1))
--> eri	lune	lun	perilune	lune	p
print(s:sub(4, 3) == "", s:sub(9) == "", s:sub(1, 0) == "", s:sub(2, -100) == "") --> true	true	true	true
print(s:sub(math.mininteger, math.maxinteger), s:sub(math.maxinteger) == "", s:sub(2.0, "3"), string.sub(12345, 2, 3))
--> perilune	true	er	23
