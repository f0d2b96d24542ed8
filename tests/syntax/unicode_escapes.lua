-- \u{...} inserts UTF-8, up to 10FFFF in 5.3 and up to 7FFFFFFF in 5.4.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
print(("\u{41}\u{e9}\u{20AC}\u{0001F319}"):byte(1, -1)) --> 65	195	169	226	130	172	240	159	140	153
compile [[return "\u{110000}"]]
--5.3> t:1: UTF-8 value too large near '"\u{110000'
--5.4> compiles
compile [[return "\u{80000000}"]]
--5.3> t:1: UTF-8 value too large near '"\u{800000'
--5.4> t:1: UTF-8 value too large near '"\u{80000000'
compile [[return "\u41"]]  --> t:1: missing '{' near '"\u4'
compile [[return "\u{}"]]  --> t:1: hexadecimal digit expected near '"\u{}'
compile [[return "\u{41"]] --> t:1: missing '}' near '"\u{41"'
