-- Several runs of one loop can be suspended at once.
local function values(t) return coroutine.wrap(function() for _, v in pairs(t) do coroutine.yield(v) end end) end
local t = {}
for i = 1, 100 do t["k" .. i] = i end
local ahead, behind, sum = values(t), values(t), 0
for _ = 1, 50 do sum = sum + ahead() + ahead() + behind() end
for v in behind do sum = sum + v end
print(sum) --> 10100
