-- A yield may come from __call, from a tail call, and from the middle of a list.
local pause = setmetatable({}, { __call = function(_, ...) return coroutine.yield(...) end })
local run = coroutine.wrap(function(...) return select("#", ...), pause(1), ... end)
print(run("x", "y"))       --> 1
print(run("p", "dropped")) --> 2	p	x	y
