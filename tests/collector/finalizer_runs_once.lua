-- __gc gets the object, once, after it becomes unreachable.
local log = {}
held = setmetatable({ name = "a" }, { __gc = function(...) log[#log + 1] = (...).name .. select("#", ...) end })
collectgarbage()
print(#log) --> 0
held = nil
collectgarbage()
collectgarbage()
print(table.concat(log, " ")) --> a1
