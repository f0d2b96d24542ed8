-- codes gives each character's position and code point.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
for position, code in utf8.codes("a\u{20AC}\0") do print(position, code) end
--> 1	97
--> 2	8364
--> 5	0
try "for _ in utf8.codes('a\\xFF') do end" --> t:1: invalid UTF-8 code
