-- Tail calls use no stack, whatever their kind.
-- test: heavy
local function down(n, ...) if n == 0 then return ... end return down(n - 1, ...) end
local object = {}
function object:down(n) if n == 0 then return "method" end return self:down(n - 1) end
local callable = setmetatable({}, { __call = function(self, n) if n == 0 then return "call" end return self(n - 1) end })
print(down(400000, "a", "b"))                --> a	b
print(object:down(400000), callable(400000)) --> method	call
