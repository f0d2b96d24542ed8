-- A finalizer may store its object, which then lives on with all that it refers to.
local calls = 0
local function make() setmetatable({ child = { "intact" } }, { __gc = function(o) calls = calls + 1; saved = o end }) end
make()
collectgarbage()
collectgarbage()
print(saved.child[1], calls) --> intact	1
saved = nil
collectgarbage()
print(saved, calls) --> nil	1
