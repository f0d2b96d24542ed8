-- Objects with the same keys may belong to different classes, even classes with the same keys.
local function new(name) return setmetatable({ x = 1 }, { __index = { name = function() return name end } }) end
local function call(object) return (object:name()) end
local a, b = new "a", new "b"
for _ = 1, 200 do call(a) end
print(call(b), call(a), call(new "c"), (pcall(call, { x = 1 }))) --> b	a	c	false
