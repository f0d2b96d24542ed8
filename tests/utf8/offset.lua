-- offset finds where the nth character starts.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
Text = "a\u{e9}\u{20AC}z"
print(utf8.offset(Text, 3), utf8.offset(Text, 5), utf8.offset(Text, 6), utf8.offset(Text, -2), utf8.offset(Text, -5))
--> 4	8	nil	4	nil
print(utf8.offset(Text, 0, 6), utf8.offset(Text, 2, 2), utf8.offset(Text, -1, 4)) --> 4	4	2
try "utf8.offset(Text, 1, 3)" --> t:1: initial position is a continuation byte
try "utf8.offset(Text, 1, 10)"
--5.3> t:1: bad argument #3 to 'offset' (position out of range)
--5.4> t:1: bad argument #3 to 'offset' (position out of bounds)
