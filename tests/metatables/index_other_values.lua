-- Any other value as __index is indexed in its turn.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(setmetatable({}, { __index = "text" }).upper == string.upper) --> true
print(setmetatable({}, { __index = io.stdout }).write == io.stdout.write) --> true
try "return setmetatable({}, { __index = 5 }).x"     --> t:1: attempt to index a number value
try "return setmetatable({}, { __index = false }).x" --> t:1: attempt to index a boolean value
try "return setmetatable({}, { __index = setmetatable({}, { __call = error }) }).x" --> nil
