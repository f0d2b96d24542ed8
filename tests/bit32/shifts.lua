-- Shifts lose bits, rotations keep them, and arshift copies the sign.
-- test: only 5.3
print(bit32.lshift(1, 31), bit32.lshift(1, 32), bit32.lshift(8, -2), bit32.rshift(-1, 28), bit32.rshift(1, -4))
--> 2147483648	0	2	15	16
print(bit32.arshift(0x80000000, 4), bit32.arshift(0x80000000, 40), bit32.arshift(0x40000000, 4), bit32.arshift(1, -1))
--> 4160749568	4294967295	67108864	2
print(bit32.lrotate(0x80000001, 1), bit32.rrotate(3, 1), bit32.lrotate(5, 64), bit32.lrotate(3, -1))
--> 3	2147483649	5	2147483649
