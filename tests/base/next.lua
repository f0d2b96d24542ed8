-- next walks every entry once and then gives nil.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local t, key, sum = { 1, 2, x = 4, [9] = 8 }, nil, 0
repeat key = next(t, key); sum = sum + (t[key] or 0) until key == nil
print(sum, next({}), select("#", next({})), next({ "a", "b" }, 1)) --> 15	nil	1	2	b
try "next()"                --> t:1: bad argument #1 to 'next' (table expected, got no value)
try "next({ 1 }, 'absent')" --> invalid key to 'next'
