-- Chains that don't nest may be of any length.
-- test: heavy
local n = 20000
print(load("local a = 1; return a" .. (" + a"):rep(n))(), load("local a; return a" .. (" or a"):rep(3000) .. " or 'last'")())
--> 20001	last
print(load("local t = {}; t.t = t; return t" .. (".t"):rep(n) .. " == t")()) --> true
print(load("local function f() return f end; return f" .. ("()"):rep(n) .. " == f")()) --> true
print(load("local a = 0; if a == 1 then" .. (" elseif a == 1 then"):rep(3000) .. " else return 'else' end")())
--> else
