-- A chunk starts with the signature and the version, and keeps its source name unless stripped.
local f = load("return 1", "=origin")
print(string.dump(f):byte(1, 5))
--5.3> 27	76	117	97	83
--5.4> 27	76	117	97	84
print(debug.getinfo(load(string.dump(f), "=other")).source, debug.getinfo(load(string.dump(f, true))).source)
--> =origin	=?
