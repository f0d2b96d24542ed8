-- A character that starts no token is shown, by its code if it cannot be printed.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "x = $"              --> t:1: unexpected symbol near '$'
compile "x = 1 @"            --> t:1: unexpected symbol near '@'
compile "if a != b then end" --> t:1: 'then' expected near '!'
compile "x = \1"             --> t:1: unexpected symbol near '<\1>'
compile "x = \255"           --> t:1: unexpected symbol near '<\255>'
compile "x = 1 +"            --> t:1: unexpected symbol near <eof>
