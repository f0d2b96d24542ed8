-- A bad escape is reported with the string as far as it was read.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile [[return "ab\q"]]   --> t:1: invalid escape sequence near '"ab\q'
compile [[return "ab\256"]] --> t:1: decimal escape too large near '"ab\256"'
compile [[return "ab\xg0"]] --> t:1: hexadecimal digit expected near '"ab\xg'
compile [[return "ab\x4"]]  --> t:1: hexadecimal digit expected near '"ab\x4"'
compile [[return "\n\65\]]  --> t:1: unfinished string near <eof>
