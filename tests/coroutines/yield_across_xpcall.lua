-- A message handler survives a yield, and belongs to its own coroutine.
local run = coroutine.wrap(function() return xpcall(function() coroutine.yield(); error("late", 0) end, string.upper) end)
run()
print(xpcall(run, string.reverse)) --> true	false	LATE
