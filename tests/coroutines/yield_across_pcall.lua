-- A protected call still catches errors after a yield.
local run = coroutine.wrap(function()
  local ok, problem = pcall(function() error(coroutine.yield("first"), 0) end)
  return ok, problem, pcall(pcall, coroutine.yield, "second")
end)
print(run())         --> first
print(run("raised")) --> second
print(run("a", "b")) --> false	raised	true	true	a	b
