-- The stock builds keep the functions that Lua 5.2 had.
print(math.pow(2, 10), math.log10(100), math.ldexp(0.75, 4), math.atan2(1, 1), math.frexp(12))
--> 1024.0	2.0	12.0	0.78539816339745	0.75	4
print(math.cosh(1), math.sinh(1), math.tanh(1), math.frexp(0))
--> 1.5430806348152	1.1752011936438	0.76159415595576	0.0	0
