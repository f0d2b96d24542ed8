-- %b matches a balanced pair, and %f the edge of a set.
print(("f(a(b)c) (d)"):match("%b()"), ("if [x] [[y]"):match("%b[]$"), ("|a|b|"):match("%b||")) --> (a(b)c)	[y]	|a|
print(("THE (quick) fOX"):gsub("%f[%a]%u+%f[%A]", "<%0>")) --> <THE> (quick) fOX	1
