-- In a method call the receiver is not counted.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "('x'):rep({})"                            --> t:1: bad argument #1 to 'rep' (number expected, got table)
try "local t = { rep = string.rep }; t:rep(1)" --> t:1: calling 'rep' on bad self (string expected, got table)
try "io.stdout.write(1)"                       --> t:1: bad argument #1 to 'write' (FILE* expected, got number)
