-- Each escape stands for one byte.
print(("\a\b\f\n\r\t\v\\\"\'"):byte(1, -1)) --> 7	8	12	10	13	9	11	92	34	39
print(("\0\65\0659\255"):byte(1, -1))       --> 0	65	65	57	255
print(("\x00\x7F\xfF1"):byte(1, -1))        --> 0	127	255	49
