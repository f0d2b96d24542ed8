-- Hexadecimal integers wrap around; with a point or a binary exponent they are floats.
print(0xff, 0XaB, 0x7fffffffffffffff, 0xffffffffffffffff, 0x10000000000000005) --> 255	171	9223372036854775807	-1	5
print(0x.8, 0x1p4, 0xA.8P-1, 0x1., 0x1e+1) --> 0.5	16.0	5.25	1.0	31
