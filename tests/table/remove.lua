-- remove returns an item and closes the gap.
local t = { "a", "b", "c", "d" }
print(table.remove(t), table.remove(t, 1), table.remove(t, #t + 1), table.concat(t)) --> d	a	nil	bc
print(table.remove({}), table.remove({ [0] = "zero" }), table.remove({}, 0), select("#", table.remove({})))
--> nil	zero	nil	1
print(select(2, pcall(table.remove, t, 4)):match("%(.*%)")) --> (position out of bounds)
