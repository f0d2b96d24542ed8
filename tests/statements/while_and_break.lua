-- A break leaves the innermost loop only.
local i, log = 0, ""
while true do
  i = i + 1
  for j = 1, 5 do
    if j > i then break end
    log = log .. j
  end
  if i == 3 then break end
end
while false do log = "never" end
print(log) --> 112123
