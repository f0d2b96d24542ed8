-- A yield keeps every frame below it.
local function dive(n)
  if n == 0 then return coroutine.yield() end
  return select(2, pcall(dive, n - 1)) + n
end
local run = coroutine.wrap(dive)
run(60)
collectgarbage()
print(run(1000)) --> 2830
