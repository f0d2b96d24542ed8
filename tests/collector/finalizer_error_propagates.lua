-- An error in a finalizer comes out of whatever ran the collector.
-- test: only 5.3
local function collect(problem)
  held = setmetatable({}, { __gc = function() error(problem, 0) end })
  print(pcall(function() held = nil; collectgarbage() end))
end
collect "boom" --> false	error in __gc metamethod (boom)
collect {}     --> false	error in __gc metamethod (no message)
