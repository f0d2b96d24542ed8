-- A table as __newindex takes the assignment, with its own metamethods.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local store = {}
local middle = setmetatable({ held = 0 }, { __newindex = store })
local front = setmetatable({}, { __newindex = middle })
front.held, front.passed = 1, 2
print(next(front), middle.held, middle.passed, store.held, store.passed) --> nil	1	nil	nil	2
try "setmetatable({}, { __newindex = true }).x = 1"  --> t:1: attempt to index a boolean value
try "setmetatable({}, { __newindex = {} })[nil] = 1" --> t:1: table index is nil
