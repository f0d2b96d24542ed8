-- A string that cannot exist is an error, and a quick one.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return ('x'):rep(math.maxinteger, 'yy')" --> t:1: resulting string too large
try "return ('xx'):rep(1 << 62)"              --> t:1: resulting string too large
print((pcall(string.rep, "x", 1 << 50)), (pcall(string.rep, "", 1 << 50, "x")), #("x"):rep(10)) --> false	false	10
