-- In a table with weak values the keys are strong.
local value, weak = {}, setmetatable({}, { __mode = "v" })
local function fill() weak[{ name = "key" }] = value end
fill()
collectgarbage()
print(next(weak).name) --> key
