-- Sorted, reversed, constant, sawtooth and scattered inputs all come out in order.
for _, item in ipairs {
  function(i) return i end, function(i) return -i end, function() return 7 end,
  function(i) return i % 5 end, function(i) return i * 7919 % 311 end,
} do
  local t, sum = {}, 0
  for i = 1, 150 do t[i] = item(i); sum = sum + t[i] end
  table.sort(t, function(a, b) return a > b end)
  for i = 1, 150 do sum = sum - t[i]; assert(i == 1 or t[i - 1] >= t[i]) end
  print(t[1], t[150], sum)
  --> 150	1	0
  --> -1	-150	0
  --> 7	7	0
  --> 4	0	0
  --> 308	1	0
end
