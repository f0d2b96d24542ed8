-- The length follows every way of adding and removing the last item.
local t, wrong, n = {}, 0, 0
local steps = {
  function() t[n + 1] = 1; return 1 end,
  function() table.insert(t, 1, 1); return 1 end,
  function() rawset(t, n + 1.0, 1); return 1 end,
  function() table.move({ 1, 1, 1 }, 1, 3, n + 1, t); return 3 end,
  function() t[n] = nil; return -1 end,
  function() table.remove(t, 1); return -1 end,
  function() rawset(t, n, nil); t[n - 1] = nil; return -2 end,
}
for i = 0, 419 do
  n = n + steps[i % 7 + 1]()
  if #t ~= n then wrong = wrong + 1 end
end
print(n, wrong) --> 120	0
