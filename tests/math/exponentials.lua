-- Logarithms to bases 2 and 10 are exact at their powers.
print(math.sqrt(16), math.sqrt(2), math.exp(0), math.exp(1), math.log(math.exp(2)), math.log(0))
--> 4.0	1.4142135623731	1.0	2.718281828459	2.0	-inf
print(math.log(2 ^ 29, 2) == 29, math.log(1000, 10) == 3, math.log(81, 3), math.sqrt(-1) ~= math.sqrt(-1))
--> true	true	4.0	true
