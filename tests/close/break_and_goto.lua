-- Every way out of a block closes its variables.
-- test: only 5.4
local log = {}
local function closer(name) return setmetatable({}, { __close = function() log[#log + 1] = name end }) end
for i = 1, 3 do
  local each <close> = closer("for" .. i)
  if i == 2 then break end
end
local n = 0
::again::
do
  local jumped <close> = closer("goto" .. n)
  n = n + 1
  if n < 2 then goto again end
end
repeat local last <close> = closer "repeat" until not closer "unused" or table.insert(log, "until") == nil
print(table.concat(log, " ")) --> for1 for2 goto0 goto1 until repeat
