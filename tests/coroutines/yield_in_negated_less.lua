-- When `<=` falls back on __lt, the answer is still negated after a yield.
local v = setmetatable({}, { __lt = function() return coroutine.yield() end })
local run = coroutine.wrap(function() return v <= v, v < v, v >= 1 end)
run(); run(true); run(true)
print(run(false)) --> false	true	true
