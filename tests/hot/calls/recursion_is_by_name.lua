-- A recursive function calls whatever its name holds now.
local function count(n) if n == 0 then return 0 end return 1 + count(n - 1) end
function total(n) if n == 0 then return 0 end return 1 + total(n - 1) end
local oldCount, oldTotal = count, total
print(count(200), total(200)) --> 200	200
count, total = function() return 1000 end, function() return 2000 end
print(oldCount(5), oldTotal(5)) --> 1001	2001
