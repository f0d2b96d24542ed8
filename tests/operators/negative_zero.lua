-- Minus zero equals zero but keeps its sign, also as a constant.
local zero, minus = 0.0, -0.0
print(zero, minus, zero == minus, 1 / minus, -0, 0 * -1, 0.0 * -1) --> 0.0	-0.0	true	-inf	0	0	-0.0
print(minus + 0, minus - zero, minus * 1, zero - 0, -zero, minus < zero) --> 0.0	-0.0	-0.0	0.0	-0.0	false
-- Lua 5.4 subtracts a small integer literal by adding its negation.
local minus_zero = -0.0
print(minus_zero - 0, minus_zero - 0.0)
--5.3> -0.0	-0.0
--5.4> 0.0	-0.0
local function less_zero(x) return x - 0 end
print(less_zero(minus_zero), less_zero(minus_zero), less_zero(1), less_zero(minus_zero))
--5.3> -0.0	-0.0	1	-0.0
--5.4> 0.0	0.0	1	0.0
