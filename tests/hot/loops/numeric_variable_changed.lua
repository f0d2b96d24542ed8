-- Giving the loop variable another type inside the body does not disturb the loop.
local sum = 0
for i = 1, 300 do
  local function spoil() i = "text" end
  sum = sum + i
  if i % 2 == 0 then spoil() else i = i + 0.5 end
end
print(sum) --> 45150
