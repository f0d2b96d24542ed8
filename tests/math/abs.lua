-- abs keeps the subtype, and wraps for the smallest integer.
print(math.abs(-3), math.abs(-3.0), math.abs(-0.0), math.abs(math.mininteger), math.abs("-2"))
--> 3	3.0	0.0	-9223372036854775808	2.0
