-- A local without a value is nil each time its declaration runs.
local seen = {}
for i = 1, 3 do
  local a, b
  seen[i] = tostring(a) .. tostring(b)
  a, b = i, i
end
print(table.concat(seen, " ")) --> nilnil nilnil nilnil
local round = 0
::again::
local c
round = round + 1
if not c and round < 3 then c = true; goto again end
print(round) --> 3
