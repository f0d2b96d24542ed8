-- Results wait while __close yields.
-- test: only 5.4
local pausing = setmetatable({}, { __close = function() coroutine.yield("closing") end })
local function f(...) local a <close> = pausing; local b <close> = pausing; return "r", ... end
local run = coroutine.wrap(function() return f(1, nil, 3) end)
print(run(), run("ignored", "too")) --> closing	closing
print(run())                        --> r	1	nil	3
