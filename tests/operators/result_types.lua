-- Two integers give an integer, except under / and ^.
local i, j, f = 6, 3, 3.0
print(i + j, i - j, i * j, i / j, i // j, i % j, i ^ j, -i) --> 9	3	18	2.0	2	0	216.0	-6
print(i + f, i - f, i * f, i / f, i // f, i % f, f ^ j, -f) --> 9.0	3.0	18.0	2.0	2.0	0.0	27.0	-3.0
