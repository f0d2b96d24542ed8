-- Missing arguments and results are nil, whatever an earlier call left behind.
local function dirty() local a, b, c, d, e = 1, 2, 3, 4, 5; return a, b, c, d, e end
local function wants(a, b, c, d) return d or c or b or a end
local function nothing() end
local leaks = 0
for _ = 1, 200 do
  dirty()
  if wants() then leaks = leaks + 1 end
  dirty()
  local x, y, z = nothing()
  if x or y or z then leaks = leaks + 1 end
end
print(leaks) --> 0
