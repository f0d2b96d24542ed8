-- *, + and ? take as much as they can and - as little, backing off as needed.
print(("<a><b>"):match("<(.*)>"), ("<a><b>"):match("<(.-)>"), ("aaab"):match("^(a+)(a)(b?)(c?)$"))
--> a><b	a	aa	a	b
print(("aaa"):match("^(a-)$"), ("b"):match("a*") == "", ("b"):match("a+"), ("ab"):match("^a?a?ab"))
--> aaa	true	nil	ab
print(("*a"):match("*a"), ("a+"):match("a++"), ("x1y22z"):match(".*(%d+)")) --> *a	a+	2
