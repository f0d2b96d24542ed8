-- Memory does not grow with the number of strings, keys or layouts that have been and gone.
-- test: heavy
local peak, queue = 0, {}
for i = 1, 200000 do
  queue[i], queue[i - 10] = { ["key" .. i] = i }, nil
  if i % 1000 == 0 then peak = math.max(peak, collectgarbage("count")) end
end
print(peak < 16000) --> true
