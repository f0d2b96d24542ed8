-- ipairs sees items that are added, removed or moved while it runs.
local function walk(t, change) local n = 0; for i in ipairs(t) do n = i; change(t, i) end; return n end
for _ = 1, 100 do walk({ 1, 2, 3 }, type) end
print(walk({ 1 }, function(t, i) if i < 300 then t[i + 1] = i end end)) --> 300
print(walk({ 1, 2, 3, 4, 5, 6 }, function(t) table.remove(t) end)) --> 3
print(walk({ 1, 2, 3, 4, 5, 6, 7, 8 }, function(t, i) t[i] = nil; t["k" .. i], t[-i] = i, i end)) --> 8
print(walk({ [1] = 1, [2] = 2, [3] = 3, x = 0 }, type)) --> 3
