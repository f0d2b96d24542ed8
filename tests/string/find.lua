-- find gives the start and the end, and then the captures.
print(("hello world"):find("o w"))    --> 5	7
print(("hello world"):find("(o)(r)")) --> 8	9	o	r
print(("hello"):find("l", -2), ("hello"):find("h", -100), ("hello"):find("z")) --> 4	1	nil
print(("abc"):find("", 4))            --> 4	3
print(("abc"):find("", 5))            --> nil
