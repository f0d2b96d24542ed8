-- In a replacement, %0 to %9 are captures and %% is a percent sign.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(("hello world"):gsub("(%w+) (%w+)", "%2 %1 %0 %%")) --> world hello hello world %	1
print(("abc"):gsub("%w", "%1%1", 2))                      --> aabbc	2
print(("abc"):gsub("", "-"))                              --> -a-b-c-	4
print(("abc"):gsub("b", 1.5), ("abc"):gsub(".", "x", 0))  --> a1.5c	abc	0
try "return ('a'):gsub('a', '%')"                         --> t:1: invalid use of '%' in replacement string
try "return ('a'):gsub('a', '%z')"                        --> t:1: invalid use of '%' in replacement string
try "return ('a'):gsub('b', '%z')"                        --> a	0
try "return ('a'):gsub('a')"
--5.3> t:1: bad argument #2 to 'gsub' (string/function/table expected)
--5.4> t:1: bad argument #2 to 'gsub' (string/function/table expected, got no value)
