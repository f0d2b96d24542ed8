-- rep repeats, with a separator between the copies.
print(("ab"):rep(3), ("ab"):rep(3, ", "), ("ab"):rep(1, "-"), (""):rep(3, "-")) --> ababab	ab, ab, ab	ab	--
print(("ab"):rep(0, "-") == "", ("ab"):rep(-1) == "", #("abc"):rep(1000, "de")) --> true	true	4998
