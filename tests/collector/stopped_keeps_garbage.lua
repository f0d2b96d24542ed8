-- While the collector is stopped, garbage piles up.
-- test: heavy
collectgarbage("stop")
local weak = setmetatable({}, { __mode = "v" })
for i = 1, 100000 do weak[i] = { i } end
print(#weak, weak[1][1]) --> 100000	1
