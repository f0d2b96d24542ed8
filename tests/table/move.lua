-- move copies a range, correctly even when it overlaps itself.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local function moved(...) return table.concat(table.move({ 1, 2, 3, 4, 5 }, ...), " ") end
print(moved(1, 3, 3), moved(3, 5, 1), moved(1, 5, 4), moved(2, 1, 1), moved(1, 2, 2, { "a" }))
--> 1 2 1 2 3	3 4 5 4 5	1 2 3 1 2 3 4 5	1 2 3 4 5	a 1 2
try "table.move({}, 1, math.maxinteger, 2)"  --> t:1: bad argument #4 to 'move' (destination wrap around)
try "table.move({}, -1, math.maxinteger, 1)" --> t:1: bad argument #3 to 'move' (too many elements to move)
try "table.move({}, 1, 2)"                   --> t:1: bad argument #4 to 'move' (number expected, got no value)
