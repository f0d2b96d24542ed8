-- A hole inside a list counts as absent at sites that have seen only items.
local t = { 1, 2, 3, 4 }
local function get(i) return t[i] end
local function set(i, v) t[i] = v end
for i = 1, 200 do set(i % 4 + 1, get(1)) end
setmetatable(t, { __index = function(_, i) return "hole" .. i end, __newindex = function(_, i) print("new", i) end })
set(2, nil)
print(get(2), get(3), t[2]) --> hole2	1	hole2
set(2, "x")                 --> new	2
set(5, "x")                 --> new	5
