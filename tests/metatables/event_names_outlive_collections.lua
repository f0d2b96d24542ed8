-- An event's name built at run time is the same key, though no script mentions it.
collectgarbage()
local mt = {}
for _, tail in ipairs { "vidi", "tonb", "rhs" } do mt["_" .. "_" .. tail:reverse()] = function() return tail end end
collectgarbage()
local v = setmetatable({}, mt)
print(v // 1, ~v, v >> 1) --> vidi	tonb	rhs
