-- Every expression of an assignment is evaluated before any target changes.
local lo, hi = 3, 8
lo, hi = hi - lo, hi * lo; print(lo, hi) --> 5	24
local r, g, b = "r", "g", "b"
r, g, b = g .. b, b .. r, r .. g; print(r, g, b) --> gb	br	rg
local row, at = {10, 20, 30}, 2
row[at], at = "left", at + 1; print(at, table.concat(row, ",")) --> 3	10,left,30
at, row[at] = 1, "right"; print(at, table.concat(row, ","))     --> 1	10,left,right
local node = {tag = "old"}
local first = node
node, node.link = {tag = "new"}, "set"; print(first.link, node.link) --> set	nil
local function step() lo, hi = hi, lo + hi; return lo, hi end
print(step()); print(step())
--> 24	29
--> 29	53
GX, GY = 1, 2
GX, GY, lo = GY, GX, GX + GY; print(GX, GY, lo) --> 2	1	3
-- Surplus expressions still run; missing ones become nil.
local ran = 0
local function tick() ran = ran + 1; return ran, "more" end
lo, hi = tick(), tick(), tick(); print(lo, hi, ran) --> 1	2	3
r, g, b = tick(); print(r, g, b)                    --> 4	more	nil
r, g, b = (tick()); print(r, g, b)                  --> 5	nil	nil
