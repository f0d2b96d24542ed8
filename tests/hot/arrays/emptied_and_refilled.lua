-- Items survive as a list turns sparse and dense again.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local t = {}
for i = 1, 256 do t[i] = i end
for i = 1, 256 do if i % 64 ~= 0 then t[i] = nil end end
for i = 1, 100 do t["k" .. i], t[-i] = i, i end
print(count(t), t[64], t[256], t[65]) --> 204	64	256	nil
for i = 1, 256 do t[i] = t[i] or -i end
print(count(t), #t, t[64], t[65], t.k100, t[-100]) --> 456	256	64	-65	100	100
