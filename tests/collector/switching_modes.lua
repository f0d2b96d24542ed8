-- Nothing is lost when the mode changes in the middle of a cycle.
-- test: only 5.4
local list
for i = 1, 200 do
  list = { value = { i }, rest = list }
  if i % 7 == 0 then collectgarbage("step") end
  if i % 20 == 0 then collectgarbage(i % 40 == 0 and "incremental" or "generational") end
end
local sum = 0
while list do sum, list = sum + list.value[1], list.rest end
print(sum) --> 20100
