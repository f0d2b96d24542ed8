-- Minus zero equals zero but keeps its sign, also as a constant.
local zero, minus = 0.0, -0.0
print(zero, minus, zero == minus, 1 / minus, -0, 0 * -1, 0.0 * -1) --> 0.0	-0.0	true	-inf	0	0	-0.0
print(minus + 0, minus - zero, minus * 1, zero - 0, -zero, minus < zero) --> 0.0	-0.0	-0.0	0.0	-0.0	false
