-- A step that overwrites its own operand is not repeated when the next one turns slow.
local function descend(node, n) node = node.next; node = node.next; n = n + 1; n = n * node.scale; return n end
local function chain(last) return { next = { next = last } } end
for _ = 1, 200 do descend(chain { scale = 2 }, 1) end
print(descend({ next = setmetatable({}, { __index = { next = { scale = 3 } } }) }, 1), descend(chain { scale = 0.5 }, 1))
--> 6	1.0
print(descend(chain(setmetatable({}, { __index = function() return 5 end })), 1)) --> 10
