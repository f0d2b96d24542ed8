-- Only a call or `...` in the last place gives all its values.
local function three() return 1, 2, 3 end
local function none() end
print(#{ three() }, #{ three(), three() }, #{ three(), }, #{ (three()) }, #{ three(), x = 1 }, #{ 1, none() })
--> 3	4	3	1	1	1
print((function(...) return #{ 0, ... }, #{ ..., 0 } end)(three())) --> 4	2
