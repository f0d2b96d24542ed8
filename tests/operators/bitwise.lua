-- Bitwise operators work on all 64 bits.
local a, b = 0xF0F0, 0xFF00
print(a & b, a | b, a ~ b, ~a, -1 & 0xFF, math.mininteger | 1)
--> 61440	65520	4080	-61681	255	-9223372036854775807
print(2.0 | 1, 2 ^ 53 | 0, -2.0 ^ 63 & -1, ~0.0) --> 3	9007199254740992	-9223372036854775808	-1
