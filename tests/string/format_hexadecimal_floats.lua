-- %a writes a float exactly.
print(("%a|%a|%a|%A"):format(1, -0.0, 0.1, 1 / 0)) --> 0x1p+0|-0x0p+0|0x1.999999999999ap-4|INF
print(("%.3a|%.0a|%12a|%+a"):format(1 / 3, 1.5, 0.5, 2 ^ -1074))
--> 0x1.555p-2|0x2p+0|      0x1p-1|+0x0.0000000000001p-1022
