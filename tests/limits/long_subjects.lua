-- Simple patterns need no depth, however long the subject or the pattern.
-- test: heavy
local long = ("a"):rep(300000)
print(#long:match(".*"), #(long .. "b"):match("^(.-)b"), #long:match(("."):rep(300000)), select(2, long:gsub("a", "bb")))
--> 300000	300000	300000	300000
print(#(("("):rep(100000) .. (")"):rep(100000)):match("%b()"), long:find("b"), long:find(long, 1, true))
--> 200000	nil	1	300000
