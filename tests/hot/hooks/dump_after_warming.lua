-- Running a function does not change its dump.
local run = load("local t = { x = 1 }; t.y = t.x + 1; for _, v in pairs(t) do t.x = math.floor(v) end; return t.y")
local cold = string.dump(run)
for _ = 1, 200 do run() end
print(string.dump(run) == cold, load(cold)()) --> true	2
