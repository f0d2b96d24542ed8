-- A backslash keeps a line break as "\n", and \z skips all the white space after it.
print(load("return 'a\\\nb', 'a\\\r\nb'")() == "a\nb") --> true
print(select(2, load("return 'a\\\nb', 'a\\\r\nb'")()):byte(1, -1)) --> 97	10	98
print(load("return 'a\\z  \n\t\n  b\\z'")())           --> ab
print(pcall(load("local s = 'a\\z\n\n b\\\n'; error('here')", "=t"))) --> false	t:4: here
