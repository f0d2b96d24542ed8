-- Tables stay right when a program makes layouts without end.
-- test: heavy
local wrong, kept = 0, {}
for i = 1, 20000 do
  local t = load("local t = { common = 1 }; t.k" .. i .. " = 2; t.last = 3; return t")()
  if t.common + t["k" .. i] + t.last ~= 6 or t.k1 and i > 1 then wrong = wrong + 1 end
  kept[i % 5000] = t
end
for _, t in pairs(kept) do wrong = wrong + t.last - 3 end
print(wrong) --> 0
