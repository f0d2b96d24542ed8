-- A file has one user value in 5.3 and none in 5.4.
local file = io.tmpfile()
print(debug.setuservalue(file, "attached") == file, debug.getuservalue(file), debug.getuservalue(1))
--5.3> true	attached	nil
--5.4> false	nil	nil
