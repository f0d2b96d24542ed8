-- The second operand runs only when it is needed.
local log = ""
local function step(name, value) log = log .. name; return value end
local _ = step("a", false) and step("b", 1) or step("c", nil) or step("d", 1) or step("e", 1)
if step("f", 1) and not (step("g", nil) or step("h", 1)) and step("i", 1) then log = log .. "!" end
print(log) --> acdfgh
