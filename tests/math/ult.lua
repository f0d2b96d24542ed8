-- ult compares integers as unsigned.
print(math.ult(1, 2), math.ult(1, -1), math.ult(-1, 1), math.ult(2, 2), math.ult(math.maxinteger, math.mininteger))
--> true	true	false	false	true
