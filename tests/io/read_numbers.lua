-- "n" reads the longest prefix that looks like a numeral, and stops at the first failure.
local file = io.tmpfile()
file:write("  -7\n+0x1F 3. 1e2,9223372036854775808 --5 ", ("1"):rep(300))
file:seek("set")
print(file:read("n", "n", "n", "n", 1, "n"))          --> -7	31	3.0	100.0	,	9.2233720368548e+18
print(select("#", file:read("n", "n")), file:read(2)) --> 1	-5
print(file:read("n"))                                 --> nil
