-- string.sub at a hot site still handles every range, and gives strings that work as keys.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function sub(s, i, j) return (s:sub(i, j)) end
hot(sub, "abcdef", 2, 2)
print(sub("abcdef", 0, 0), sub("abcdef", -2, -1), sub("abcdef", 7, 7), sub("abcdef", 3, nil), sub("abcdef", 5, 99), sub("abcdef", 2.0, "3"))
--> 	ef		cdef	ef	bc
print(sub("ab", math.mininteger, math.maxinteger), ({ bc = "short" })[sub("abcd", 2, 3)], sub(("z"):rep(99), 1, 2) == "zz")
--> ab	short	true
fails(sub, "abc", nil, 1) --> bad argument #1 to 'sub' (number expected, got nil)
