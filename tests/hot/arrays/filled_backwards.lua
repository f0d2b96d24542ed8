-- A list filled from the end, or in strides, becomes a sequence like any other.
local backwards, strided = {}, {}
for i = 300, 1, -1 do backwards[i] = i end
for start = 3, 1, -1 do for i = start, 300, 3 do strided[i] = i end end
local sum = 0
for i, v in ipairs(backwards) do sum = sum + v - strided[i] + 1 end
print(#backwards, #strided, sum, table.concat(strided, ",", 299), select("#", table.unpack(backwards)))
--> 300	300	300	299,300	300
