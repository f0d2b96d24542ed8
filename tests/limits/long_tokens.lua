-- Names, strings, comments and white space may be of any length.
-- test: heavy
local long = ("x"):rep(1 << 20)
print(#load("return '" .. long .. "'")(), #load("return [[" .. long .. "]]")(), load("--[[" .. long .. "]] return 1")())
--> 1048576	1048576	1
print(load("local " .. long .. " = 2; return" .. (" "):rep(1 << 20) .. long)()) --> 2
