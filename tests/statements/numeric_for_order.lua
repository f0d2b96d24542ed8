-- The start, limit and step are evaluated once, in that order.
local log = {}
local function note(v) log[#log + 1] = v; return v end
for i = note(10), note(1), note(-4) do note("i" .. i) end
print(table.concat(log, " "), i) --> 10 1 -4 i10 i6 i2	nil
