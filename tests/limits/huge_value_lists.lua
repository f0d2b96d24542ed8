-- A list of values must fit on the stack.
-- test: heavy
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return table.unpack({}, 1, 1e7)"                           --> t:1: too many results to unpack
try "return table.unpack({}, math.mininteger, math.maxinteger)" --> t:1: too many results to unpack
try "return ('x'):rep(2000000):byte(1, -1)"                     --> t:1: stack overflow (string slice too long)
try "return utf8.codepoint(('x'):rep(2000000), 1, -1)"          --> t:1: stack overflow (string slice too long)
try "return select('#', table.unpack({}, 1, 200000))"           --> 200000
print(select(2, pcall(function(...) local function grow(...) return 1 + grow(1, ...) end; grow(...) end, table.unpack({}, 1, 50000))):match("stack overflow"))
--> stack overflow
