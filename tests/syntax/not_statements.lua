-- Only calls and assignments to variables make an expression a statement.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "x"             --> t:1: syntax error near <eof>
compile "x.y z = 1"     --> t:1: syntax error near 'z'
compile "f() = 1"       --> t:1: syntax error near '='
compile "(x) = 1"       --> t:1: syntax error near '='
compile "x, f() = 1, 2" --> t:1: syntax error near '='
compile "x += 1"        --> t:1: syntax error near '+'
compile "(f)()"         --> compiles
