-- A weak key goes with its value; strings and native functions are not objects that go.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local kept, weak = {}, setmetatable({}, { __mode = "k" })
local function fill() weak[kept], weak[{}], weak[("k"):rep(50)], weak[1], weak[print] = { "a" }, "b", { "c" }, { "d" }, "e" end
fill()
collectgarbage()
print(count(weak), weak[kept][1], weak[("k"):rep(50)][1], weak[1][1], weak[print]) --> 4	a	c	d	e
