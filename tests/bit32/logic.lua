-- bit32 works modulo 2^32.
-- test: only 5.3
print(bit32.band(), bit32.band(0xFF, 0x3C, -1), bit32.bor(1, 2, 1 << 32), bit32.bxor(5, 1, 2), bit32.bnot(0))
--> 4294967295	60	3	6	4294967295
print(bit32.btest(1, 2), bit32.btest(3, 2), bit32.btest(), bit32.band("7", 3.0)) --> false	true	true	3
