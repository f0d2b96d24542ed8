-- byte gives the codes of a range, the first byte by default.
print(("abc"):byte(), ("abc"):byte(-1), ("\255"):byte(1), ("abc"):byte(2, 100)) --> 97	99	255	98	99
print(select("#", (""):byte()), select("#", ("abc"):byte(0)), select("#", ("abc"):byte(4)), select("#", ("abc"):byte(3, 2)))
--> 0	0	0	0
print(("abc"):byte(math.mininteger, math.maxinteger)) --> 97	98	99
