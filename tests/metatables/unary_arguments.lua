-- A unary metamethod gets its operand twice.
local function twice(...) return select("#", ...) .. tostring(rawequal(...)) end
local v = setmetatable({}, { __unm = twice, __bnot = twice, __len = twice })
print(-v, ~v, #v, rawlen(v)) --> 2true	2true	2true	0
