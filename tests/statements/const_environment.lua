-- A constant _ENV is indexed like any other value.
-- test: only 5.4
print(select(2, pcall(load("local _ENV <const> = 11; x = 'hi'", "=t"))):match("attempt to index a number value"))
--> attempt to index a number value
