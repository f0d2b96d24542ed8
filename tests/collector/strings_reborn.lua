-- A string that dies and is made again is still the same key.
local t, hits = {}, 0
for round = 1, 30 do
  for i = 1, 10 do t["key" .. i] = round end
  collectgarbage("step")
  for i = 1, 10 do
    if t["ke" .. "y" .. i] == round then hits = hits + 1 end
    t["key" .. i] = nil
  end
  collectgarbage(round % 3 == 0 and "collect" or "step")
end
print(hits, next(t)) --> 300	nil
