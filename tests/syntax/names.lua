-- Names are case-sensitive ASCII, and a reserved word is not a name.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
local And, _, _1, end_ = 1, 2, 3, 4
print(And + _ + _1 + end_)          --> 10
compile "local goto = 1"            --> t:1: <name> expected near 'goto'
compile "x.end = 1"                 --> t:1: <name> expected near 'end'
compile "local caf\195\169 = 1"     --> t:1: unexpected symbol near '<\195>'
compile "local close, const = 1, 2" --> compiles
