-- A plain search has no magic characters.
print(("a.b%c["):find("%c[", 1, true)) --> 4	6
print(("aaab"):find("aab", 1, true))   --> 2	4
print(("a\0b"):find("\0b", 1, true))   --> 2	3
print(("ab"):find("abc", 1, true), ("a.b"):find(".", 3, true), ("f(x)"):find(")")) --> nil	nil	4	4
