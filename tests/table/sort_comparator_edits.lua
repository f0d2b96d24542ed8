-- A comparator that empties or grows the table does no harm beyond that table.
for _, edit in ipairs {
  function(t) for i = 1, 40 do t[i] = nil end; t.rehash = 1; collectgarbage() end,
  function(t) for i = 41, 300 do t[i] = { i } end end,
} do
  local t, calls = {}, 0
  for i = 1, 40 do t[i] = { i * 17 % 41 } end
  pcall(table.sort, t, function(a, b)
    calls = calls + 1
    if calls == 20 then edit(t) end
    return a[1] < b[1]
  end)
  local strangers = 0
  for i = 1, 40 do strangers = strangers + ((t[i] == nil or t[i][1] <= 40) and 0 or 1) end
  print(calls >= 20, strangers)
  --> true	0
  --> true	0
end
