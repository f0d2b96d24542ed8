-- Only integer division and remainder by zero are errors.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return 1 // 0"                                       --> t:1: attempt to divide by zero
try "local zero = 0; return 1 % zero"                     --> t:1: attempt to perform 'n%0'
try "return 1 / 0, -1 / 0, 1 // 0.0, 1 / -0.0"            --> inf	-inf	inf	-inf
try "local x = 1 % 0.0; return x ~= x, 0 / 0 == 0 / 0"    --> true	false
try "if false then return 1 // 0 end return 'not folded'" --> not folded
