-- Lax mode accepts surrogates and values up to 2^31 - 1.
-- test: only 5.4
local wide = "\u{D800}\u{7FFFFFFF}"
print(utf8.len(wide)) --> nil	1
print(utf8.len(wide, 1, -1, true), utf8.codepoint(wide, 1, -1, true)) --> 2	55296	2147483647
for position, code in utf8.codes(wide, true) do print(position, code) end
--> 1	55296
--> 4	2147483647
print(pcall(utf8.codepoint, wide)) --> false	invalid UTF-8 code
