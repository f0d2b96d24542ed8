-- Strings compare byte by byte, embedded zeros included.
print("a" < "b", "a" < "B", "" < "a", "ab" < "abc", "abc" <= "abc", "10" < "9")
--> true	false	true	true	true	true
print("a\0b" < "a\0c", "a" < "a\0", "a\0" <= "a", "\200" > "z") --> true	true	false	true
