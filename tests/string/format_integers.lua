-- Integer conversions take flags, a width and a precision.
print(("%d|%5d|%-5d|%05d|%+d|% d"):format(-7, -7, -7, -7, 7, 7)) --> -7|   -7|-7   |-0007|+7| 7
print(("%.0d|%5.3d|%08.3d|%d|%d"):format(0, 7, 7, math.mininteger, 2 ^ 53))
--> |  007|     007|-9223372036854775808|9007199254740992
print(("%x|%X|%#x|%#x|%#06x|%o|%#o|%u"):format(255, 255, 255, 0, 255, 8, 0, -1))
--> ff|FF|0xff|0|0x00ff|10|0|18446744073709551615
print(("%c|%3c|%-3c|"):format(65, 66, 67), ("%c"):format(0) == "\0") --> A|  B|C  |	true
