-- Names are still found when the constants no longer fit in an operand.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local filler = {}
for i = 1, 300 do filler[i] = i .. ".5" end
local prefix = "local t = {" .. table.concat(filler, ",") .. "}; "
try(prefix .. "return missing.x") --> t:1: attempt to index a nil value (global 'missing')
try(prefix .. "return t.field.x") --> t:1: attempt to index a nil value (field 'field')
try(prefix .. "t.field()")        --> t:1: attempt to call a nil value (field 'field')
