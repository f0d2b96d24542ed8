-- Repeating nothing takes no time.
-- test: no-reference: the reference loops over the count
print((""):rep(math.maxinteger) == "") --> true
