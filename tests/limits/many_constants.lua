-- Constants go on past what any operand can hold.
-- test: heavy
local parts = {}
for i = 1, 270000 do parts[i] = i .. ".5" end
local source = "local t = {" .. table.concat(parts, ",") .. "}; t.late = 0.25; function t:m() return 'method' end; "
print(load(source .. "return #t, t[270000], t.late + 0.125, t:m(), type(t), t.late < 0.375")())
--> 270000	270000.5	0.375	method	table	true
