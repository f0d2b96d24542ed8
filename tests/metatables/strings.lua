-- Strings share a metatable whose __index is the string library.
local mt = getmetatable("")
print(mt.__index == string, ("x").len == string.len, ("x")[1], mt.__add ~= nil, mt.__band)
--5.3> true	true	nil	false	nil
--5.4> true	true	nil	true	nil
mt.__mod = string.format
mt.__call = string.sub
mt.__len = error
print("<%s>" % "v", ("hello")(2, 3), #"abc") --> <v>	el	3
