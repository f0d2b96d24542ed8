-- Rounding gives an integer when one can hold the result.
print(math.floor(3.7), math.floor(-3.2), math.floor(5), math.floor(-0.0), math.floor("2.5"), math.floor(math.maxinteger))
--> 3	-4	5	0	2	9223372036854775807
print(math.ceil(3.2), math.ceil(-3.7), math.ceil(-0.5), math.ceil(2 ^ 53), math.ceil(math.mininteger + 1))
--> 4	-3	0	9007199254740992	-9223372036854775807
print(math.floor(2 ^ 63), math.floor(-2 ^ 63), math.ceil(1e100), math.floor(-1 / 0))
--> 9.2233720368548e+18	-9223372036854775808	1e+100	-inf
