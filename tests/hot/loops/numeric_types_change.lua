-- A numeric for that has counted in integers also counts in floats, and downwards.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function last(from, to, by) local seen; for i = from, to, by do seen = i end; return seen end
hot(last, 1, 3, 1)
print(last(1.0, 3, 1), last(1, 3, 0.75), last(3, 1, -1), last(1, 3.5, 1), last(1, 0, 1), last(1, 3, 1))
--> 3.0	2.5	1	3	nil	3
fails(last, 1, nil, 1)
--5.3> 'for' limit must be a number
--5.4> bad 'for' limit (number expected, got nil)
