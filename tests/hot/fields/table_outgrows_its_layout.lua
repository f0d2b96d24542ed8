-- A field is still found, and set, while its table gains and loses hundreds of keys.
local t, wrong = { first = 0, second = 0 }, 0
local function touch(n) t.second = n; if t.second ~= n or rawget(t, "second") ~= n or t.first ~= 0 then wrong = wrong + 1 end end
for i = 1, 300 do t["k" .. i] = i; touch(i) end
for i = 1, 300 do t["k" .. i] = nil; touch(-i) end
for i = 1, 300 do t[i + 0.5] = i; t[i - 0.5] = nil; touch(i) end
print(wrong) --> 0
