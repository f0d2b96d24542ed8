-- Strings and comments may hold any bytes.
print(load("-- \0\255\254\nreturn '\233\0\128'")():byte(1, -1)) --> 233	0	128
print(load("return\v\f\t[[\0\26]]")():byte(1, -1))              --> 0	26
