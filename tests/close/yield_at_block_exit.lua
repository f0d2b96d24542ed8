-- __close may yield at the end of a block and of a loop.
-- test: only 5.4
local function pausing(name) return setmetatable({}, { __close = function() coroutine.yield(name) end }) end
local run = coroutine.wrap(function()
  do local a <close> = pausing "a"; local b <close> = pausing "b" end
  for _ in next, { 1 }, nil, pausing "loop" do break end
  return "done"
end)
print(run(), run(), run(), run()) --> b	a	loop	done
