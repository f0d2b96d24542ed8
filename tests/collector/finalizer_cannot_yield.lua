-- A finalizer cannot yield the coroutine that it happens to run in.
local outcome
held = setmetatable({}, { __gc = function() outcome = select(2, pcall(coroutine.yield)) end })
print(coroutine.wrap(function() held = nil; collectgarbage(); return "finished" end)(), outcome)
--> finished	attempt to yield across a C-call boundary
