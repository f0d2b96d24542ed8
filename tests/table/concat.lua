-- concat joins a range of strings and numbers.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(table.concat { 1, "a", 2.0 }, table.concat({ 1, 2, 3 }, ", ", 2), table.concat({ [0] = "z", "a" }, "-", 0, 1))
--> 1a2.0	2, 3	z-a
print(table.concat({}, "x") == "", table.concat({ 1 }, "x", 3, 2) == "", table.concat({ 1, 2 }, 0))
--> true	true	102
print(table.concat({ [math.maxinteger] = "top" }, "x", math.maxinteger, math.maxinteger)) --> top
try "table.concat({ 1, {}, 3 })"    --> t:1: invalid value (table) at index 2 in table for 'concat'
try "table.concat({ 1 }, '', 1, 2)" --> t:1: invalid value (nil) at index 2 in table for 'concat'
