-- Bitwise operators that have seen integers take floats and any shift count.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function bits(a, n) return a & 0xFF, a >> 4 & 1, a << n, a ~ n end
hot(bits, 0x1F0, 1)
print(bits(496.0, 1.0)) --> 240	1	992	497
print(bits(-1, 64))     --> 255	1	0	-65
print(bits(-1, -60))    --> 255	1	15	59
fails(bits, 0.5, 1)     --> number (local 'a') has no integer representation
