-- Globals stay right while others are added and removed.
counter = 0
for i = 1, 400 do
  _G["g" .. i], _G["g" .. i - 100] = i, nil
  counter = counter + math.abs(-1)
end
print(counter, rawget(_G, "counter"), g300, g301) --> 400	400	nil	301
