-- Buffered reads and writes on one file see each other, past the size of any buffer.
local file = io.tmpfile()
file:write(("x"):rep(70000), "\n", "tail\0end")
file:seek("set")
print(#file:read("l"), file:seek("cur")) --> 70000	70001
file:write("TAIL")
file:seek("set", 69999)
print(file:read(2) == "x\n", file:read("L") == "TAIL\0end", file:read(0), file:read("a") == "")
--> true	true	nil	true
