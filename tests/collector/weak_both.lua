-- With weak keys and values, losing either removes the entry.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local key, value, weak = {}, {}, setmetatable({}, { __mode = "kv" })
local function fill() weak[key], weak[{}], weak[value], weak.name = value, value, {}, {} end
fill()
collectgarbage()
print(count(weak), weak[key] == value) --> 1	true
