-- Keys with a common stride or prefix are all kept apart.
-- test: heavy
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local t, prefix = {}, ("p"):rep(60)
for i = 1, 10000 do
  t[i << 32], t[-i * 1024], t[i + 0.5], t[prefix .. i], t[i .. prefix] = i, i, i, i, i
end
print(count(t), t[5000 << 32], t[prefix .. 77]) --> 50000	5000	77
