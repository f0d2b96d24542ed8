-- A trailing call may give a different number of values each time.
local function make(...) return { "head", name = "n", ... } end
for _ = 1, 200 do make(1, 2) end
print(#make(), #make(1), #make(table.unpack({}, 1, 0)), #make(("x"):rep(120):byte(1, -1)), make().name, make()[2])
--> 1	2	1	121	n	nil
