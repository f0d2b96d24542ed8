-- modf splits a number into its whole part and a float fraction.
print(math.modf(3.75))   --> 3	0.75
print(math.modf(-3.75))  --> -3	-0.75
print(math.modf(5))      --> 5	0.0
print(math.modf(-1 / 0)) --> -inf	0.0
print(math.modf(1e30))   --> 1e+30	0.0
