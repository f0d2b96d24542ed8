-- The parser says what it expected and what it met.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "if x end"                   --> t:1: 'then' expected near 'end'
compile "for i do end"               --> t:1: '=' or 'in' expected near 'do'
compile "for i = 1 do end"           --> t:1: ',' expected near 'do'
compile "for a, b = 1, 2 do end"     --> t:1: 'in' expected near '='
compile "local function f(a, 1) end" --> t:1: <name> or '...' expected near '1'
compile "function f(..., a) end"     --> t:1: ')' expected near ','
compile "x = a:b + 1"                --> t:1: function arguments expected near '+'
compile "x = { [1] 2 }"              --> t:1: '=' expected near '2'
compile "local 'text'"               --> t:1: <name> expected near ''text''
compile "x = 1.50 0x10"              --> t:1: unexpected symbol near '0x10'
