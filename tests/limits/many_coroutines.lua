-- Tens of thousands of coroutines can be suspended at once.
-- test: heavy
local threads, sum = {}, 0
for i = 1, 30000 do
  threads[i] = coroutine.wrap(function(n) coroutine.yield(); return n end)
  threads[i](i)
end
for _, finish in ipairs(threads) do sum = sum + finish() end
print(sum) --> 450015000
