-- tmpname makes a fresh name; rename and remove report failure softly.
local first, second = os.tmpname(), os.tmpname()
print(first ~= second, os.rename(first, second), io.open(first) == nil, os.remove(second))
--> true	true	true	true
print(os.remove("no/such/file"))             --> nil	no/such/file: No such file or directory	2
print(os.rename("no/such/file", "no/other")) --> nil	No such file or directory	2
