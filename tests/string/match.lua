-- match gives the captures, or the whole match.
print(("key = value"):match("(%w+)%s*=%s*(%w+)")) --> key	value
print(("x12y345"):match("%d+"), ("x12y345"):match("%d+", 4), ("x12"):match("^%d"), ("x12"):match("^%d", 2))
--> 12	345	nil	1
print(string.match(3.25, "%.(%d+)"), ("abc"):match("", 10)) --> 25	nil
