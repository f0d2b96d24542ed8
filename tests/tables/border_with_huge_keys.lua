-- The search for a border copes with keys that double up to the largest integer.
local t = {}
for shift = 62, 0, -1 do t[1 << shift] = true end
t[math.maxinteger] = true
local n = #t
print(t[n], n == math.maxinteger or t[n + 1] == nil) --> true	true
