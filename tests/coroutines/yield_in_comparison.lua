-- A comparison that yields still takes the right branch.
local v = setmetatable({}, { __lt = coroutine.yield, __le = coroutine.yield, __eq = coroutine.yield })
local function compare()
  local text = ""
  if v < 1 then text = text .. "L" else text = text .. "l" end
  if not (v >= v) then text = text .. "g" else text = text .. "G" end
  return text, v == {}, v ~= {}, 2.5 > v
end
for _, answer in ipairs { 0, false } do
  local run = coroutine.wrap(compare)
  for _ = 1, 5 do run(answer) end
  print(run(answer))
  --> LG	true	false	true
  --> lg	false	true	false
end
