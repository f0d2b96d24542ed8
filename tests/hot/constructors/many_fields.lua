-- A constructor may have more fields than a shared layout holds.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local fields = {}
for i = 1, 300 do fields[i] = ("f%d = n + %d"):format(i, i) end
local make = load("local n = ...; return { " .. table.concat(fields, ", ") .. " }")
for i = 1, 20 do make(i).f7 = nil end
local t = make(1000)
print(count(t), t.f1, t.f7, t.f255, t.f300, t.f301) --> 300	1001	1007	1255	1300	nil
