-- A queue whose indices only grow holds just its window.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local queue, first, last, sum = {}, 1, 0, 0
for round = 1, 600 do
  last = last + 1
  queue[last] = round
  if round > 20 then sum, queue[first], first = sum + queue[first], nil, first + 1 end
end
print(sum, count(queue), queue[first - 1], queue[first]) --> 168490	20	nil	581
