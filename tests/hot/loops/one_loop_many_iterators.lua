-- One generic for runs every kind of iterator, from any starting key.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function walk(...) local text = ""; for k, v in ... do text = text .. k .. (v or "") end; return text end
local list, step = { "a", "b", "c" }, ipairs {}
hot(walk, next, list)
print(walk(next, list, 2), walk(step, list, 1), walk(("xy"):gmatch(".")), walk(utf8.codes("A")))
--> 3c	2b3c	xy	165
hot(walk, step, list, 0)
print(walk(step, { [0] = "z", "a" }, -1), walk(step, list, 1.0), walk(step, "text", 0) == "", walk(next, { k = "v" }))
--> 0z1a	2b3c	true	kv
fails(walk, next, list, "stranger") --> invalid key to 'next'
fails(walk, next, 5)                --> bad argument #1 to 'for iterator' (table expected, got number)
