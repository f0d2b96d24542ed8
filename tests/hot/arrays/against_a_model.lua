-- After any mix of stores and removals, a table agrees with a plain list of its entries.
local keys, seed, wrong = { "a", "b", "c", "d", true, 0.5, 0, -1, 1000 }, 7, 0
for i = 1, 24 do keys[#keys + 1] = i end
local t, model = {}, {}
for step = 1, 1500 do
  seed = seed * 16807 % 2147483647
  local slot, value = seed % #keys + 1, (seed // 64 % 10 < (step // 250 % 2 == 0 and 8 or 2)) and step
  t[keys[slot]], model[slot] = value or nil, value
  if step % 25 == 0 then
    local entries = 0
    for _ in pairs(t) do entries = entries + 1 end
    for i, key in ipairs(keys) do
      if t[key] ~= (model[i] or nil) then wrong = wrong + 1 end
      if model[i] then entries = entries - 1 end
    end
    if entries ~= 0 or t.a ~= (model[1] or nil) or t[1] ~= (model[10] or nil) then wrong = wrong + 1 end
  end
end
print(wrong) --> 0
