-- ^ and $ are anchors only at the ends of the pattern.
print(("a^b"):match("a^b"), ("a$b"):match("$b"), ("ab"):match("^b"), ("ab\n"):match("b$"), ("ab$"):match("b%$$"))
--> a^b	$b	nil	nil	b$
print(("abab"):find("ab$")) --> 3	4
print((""):find("^$"))      --> 1	0
