-- Strings and comments must end.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "return 'abc"           --> t:1: unfinished string near <eof>
compile "return 'abc\ndef'"     --> t:1: unfinished string near ''abc'
compile "\nreturn [==[abc]=]\n" --> t:3: unfinished long string (starting at line 2) near <eof>
compile "\n--[[ abc\n\n"        --> t:4: unfinished long comment (starting at line 2) near <eof>
compile "return [=abc"          --> t:1: invalid long string delimiter near '[='
