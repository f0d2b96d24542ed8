-- A method is looked up before its arguments are evaluated.
local Class = {}
local object = setmetatable({}, { __index = Class })
function Class:name() return "old" end
local function edit(really) if really then function Class:name() return "new" end end end
local function call(really) return (object:name(edit(really))) end
for _ = 1, 200 do call(false) end
print(call(true), call(false)) --> old	new
