-- A numeral swallows the characters that could belong to it before it is judged.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "return 1e"    --> t:1: malformed number near '1e'
compile "return 0x"    --> t:1: malformed number near '0x'
compile "return 1.2.3" --> t:1: malformed number near '1.2.3'
compile "return 1..2"  --> t:1: malformed number near '1..2'
compile "return 0x1p+" --> t:1: malformed number near '0x1p+'
compile "return 12z"
--5.3> t:1: <eof> expected near 'z'
--5.4> t:1: malformed number near '12z'
compile "return 3and 4"
--5.3> t:1: malformed number near '3a'
--5.4> t:1: malformed number near '3an'
