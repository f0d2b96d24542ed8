-- The length of a string counts bytes; that of a sequence counts items.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(#"", #"a\0b", #"\u{20AC}", #{}, #{ 1, 2, 3 }, #{ n = 1 }, #{ [1] = 1, [2] = 2 }, #{ [2] = 2 })
--> 0	3	3	0	3	0	2	0
try "return #5"          --> t:1: attempt to get length of a number value
try "local t; return #t" --> t:1: attempt to get length of a nil value (local 't')
