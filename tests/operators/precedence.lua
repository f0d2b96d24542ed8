-- From loose to tight: or, and, comparison, |, ~, &, shifts, .., + -, * / // %, unary, ^.
print(1 + 2 * 3, -2 ^ 2, 2 ^ -1, not 1 == 2, #"ab" + 1)    --> 7	-4.0	0.5	false	3
print(1 | 6 ~ 3 & 5, 1 << 2 + 1, 1 .. 2 + 3, 1 < 2 == true, 3 & 1 == 1) --> 7	8	15	true	true
print(nil and 1 or 2, 1 or nil and nil, - -1, ~~5, -3 % 5) --> 2	1	1	5	2
