-- Without a comparator, sort uses `<`.
local function sorted(t) table.sort(t); return table.concat(t, " ") end
print(sorted { 3, -1.5, 2, 1 / 0, 0, math.mininteger }, sorted { "b", "B", "", "ab", "a" }, sorted { 1 }, sorted {} == "")
--> -9223372036854775808 -1.5 0 2 3 inf	 B a ab b	1	true
local mt = { __lt = function(a, b) return a[1] < b[1] end }
local boxes = { setmetatable({ 2 }, mt), setmetatable({ 3 }, mt), setmetatable({ 1 }, mt) }
table.sort(boxes)
print(boxes[1][1], boxes[2][1], boxes[3][1]) --> 1	2	3
