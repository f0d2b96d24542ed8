-- fmod rounds the quotient towards zero.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(math.fmod(7, 3), math.fmod(-7, 3), math.fmod(7, -3), math.fmod(-7.5, 2), math.fmod(6, 3.0), math.fmod(1, math.huge))
--> 1	-1	1	-1.5	0.0	1.0
print(math.fmod(math.mininteger, -1), math.fmod(1, 0.0) ~= math.fmod(1, 0.0)) --> 0	true
try "math.fmod(1, 0)" --> t:1: bad argument #2 to 'fmod' (zero)
