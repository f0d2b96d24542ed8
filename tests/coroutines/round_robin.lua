-- Many coroutines each keep their own state.
local threads, total = {}, 0
for id = 1, 100 do
  threads[id] = coroutine.wrap(function() local n = 0; while true do n = n + id; coroutine.yield(n) end end)
end
for _ = 1, 4 do
  for _, step in ipairs(threads) do total = total + step() end
end
print(total) --> 50500
