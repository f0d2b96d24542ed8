-- Appending reaches items that were stored beyond the end, without duplicating them.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local t = { [5] = "five", [6] = "six", [40] = "forty" }
for i = 1, 4 do t[i] = i end
print(t[5], t[6], count(t)) --> five	six	7
for i = 5, 39 do t[i] = i end
print(#t, t[5], t[40], count(t)) --> 40	5	forty	40
t[5] = nil
print(t[5], count(t)) --> nil	39
