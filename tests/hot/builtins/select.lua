-- select at a hot site still handles every index.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function pick(n, ...) return (select(n, ...)) end
local function rest(n, ...) return select("#", select(n, ...)) end
hot(pick, 1, "a", "b"); hot(rest, 1, "a", "b")
print(pick(3, "a", "b"), pick(-2, "a", "b"), pick("#", "a", nil), pick("2", "a", "b"), pick(2.0, "a", "b"), pick(math.maxinteger, "a"))
--> nil	a	2	b	b	nil
print(rest(1), rest(2, "a", nil, nil), rest(-1, "a", "b"), rest(5, "a"), rest("#")) --> 0	2	1	0	1
fails(pick, 0, "a")               --> bad argument #1 to 'select' (index out of range)
fails(pick, math.mininteger, "a") --> bad argument #1 to 'select' (index out of range)
