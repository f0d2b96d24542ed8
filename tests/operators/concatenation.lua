-- Concatenation takes strings and numbers.
local empty, n = "", 12
print("a" .. "b" .. "c", 1 .. 2, 1.5 .. "", -0.0 .. "", 2 ^ 63 .. "", n .. empty, type(empty .. n))
--> abc	12	1.5	-0.0	9.2233720368548e+18	12	string
print(#("a\0" .. "\0b"), #(("x"):rep(39) .. n), math.mininteger .. "") --> 4	41	-9223372036854775808
