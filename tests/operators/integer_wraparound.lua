-- Integer arithmetic wraps around in two's complement.
local max, min = math.maxinteger, math.mininteger
print(max + 1 == min, min - 1 == max, max * 2, -min == min, min * -1 == min) --> true	true	-2	true	true
print(min // -1 == min, min % -1, max * max, 3037000500 * 3037000500) --> true	0	1	-9223372036709301616
