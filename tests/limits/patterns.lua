-- A pattern has at most 32 captures, and a bounded depth of backtracking.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return select('#', ('a'):rep(32):match(('(a)'):rep(32)))" --> 32
try "return ('a'):rep(33):match(('(a)'):rep(33))"              --> t:1: too many captures
try "return ('a'):rep(300000):match(('a?'):rep(300000))"       --> t:1: pattern too complex
try "return #('a'):rep(100):match(('a?'):rep(100))"            --> 100
