-- Long strings are the same key when their bytes are the same.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local t = {}
for length = 38, 43 do t[("k"):rep(length)] = length end
t[("k"):rep(21) .. ("k"):rep(21)] = "replaced"
print(count(t), t[("kk"):rep(20)], t[("kk"):rep(21)], t.kkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkkk)
--> 6	40	replaced	41
