-- Assigning to a loop variable does not steer the loop.
local log = ""
for i, v in ipairs { "a", "b", "c" } do log = log .. i .. v; i = 10 end
for k in pairs { 1, 2, 3 } do log = log .. "."; k = nil end
print(log) --> 1a2b3c...
