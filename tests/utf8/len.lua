-- len counts characters, or gives the position of the first bad byte.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(utf8.len(""), utf8.len("a\u{e9}\u{20AC}"), utf8.len("a\u{e9}\u{20AC}", 2, 2), utf8.len("abc", 4))
--> 0	3	1	0
for _, bad in ipairs { "ab\128", "a\xC3", "\xC0\x80", "\xF4\x90\x80\x80", "x\xED\xA0\x80" } do print(utf8.len(bad)) end
--> nil	3
--> nil	2
--> nil	1
--> nil	1
--5.3> 2
--5.4> nil	2
try "utf8.len('abc', 5)"
--5.3> t:1: bad argument #2 to 'len' (initial position out of string)
--5.4> t:1: bad argument #2 to 'len' (initial position out of bounds)
try "utf8.len('abc', 1, 4)"
--5.3> t:1: bad argument #3 to 'len' (final position out of string)
--5.4> t:1: bad argument #3 to 'len' (final position out of bounds)
