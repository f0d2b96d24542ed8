-- A const local reads like any other, and cannot be assigned from anywhere.
-- test: only 5.4
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
local size <const>, name <const>, box <const> = 4, "n", {}
local double <const> = size * 2
box[name] = double
print((function() return size, name, box.n, -double end)()) --> 4	n	8	-8
compile "local x <const> = 1; x = 2"                        --> t:1: attempt to assign to const variable 'x'
compile "local x <const> = {}; return function() return function() x = 2 end end"
--> t:1: attempt to assign to const variable 'x'
compile "local x <close> = nil; x = 2"          --> t:1: attempt to assign to const variable 'x'
compile "local f <const> = 1; function f() end" --> t:1: attempt to assign to const variable 'f'
