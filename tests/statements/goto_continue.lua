-- A goto may skip to the end of a block, past local declarations.
local log = ""
for i = 1, 5 do
  if i % 2 == 0 then goto continue end
  local text = "<" .. i .. ">"
  log = log .. text
  ::continue::
end
print(log) --> <1><3><5>
