-- codepoint decodes the characters that start in a range of bytes.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
Text = "a\u{e9}\u{20AC}"
print(utf8.codepoint(Text), utf8.codepoint(Text, -3), utf8.codepoint(Text, 1, -1)) --> 97	8364	97	233	8364
try "utf8.codepoint(Text, 3)" --> t:1: invalid UTF-8 code
try "utf8.codepoint(Text, 1, 7)"
--5.3> t:1: bad argument #3 to 'codepoint' (out of range)
--5.4> t:1: bad argument #3 to 'codepoint' (out of bounds)
try "return select('#', utf8.codepoint(Text, 4, 3))" --> 0
