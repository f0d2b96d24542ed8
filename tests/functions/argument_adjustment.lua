-- Missing arguments are nil and surplus ones are dropped.
local function three(a, b, c) local d; return a, b, c, d end
print(three())               --> nil	nil	nil	nil
print(three(1, 2, 3, 4, 5))  --> 1	2	3	nil
print(three(three(1, 2), 9)) --> 1	9	nil	nil
