-- A builtin's results are adjusted like any others, in every context.
local function contexts(s)
  local a, b, c = "stale", "stale", "stale"
  a, b, c = type(s)
  local d, e = math.floor(1.5)
  local f, g = s:byte(1)
  math.abs(1)
  local list = { 0, s:byte(1, 2) }
  local none = table.insert({}, 1)
  return a, b, c, d, e, f, g, #list, none, select("#", s:byte(2)), select("#", table.insert(list, 1))
end
for _ = 1, 200 do contexts "ab" end
print(contexts "ab") --> string	nil	nil	1	nil	97	nil	3	nil	1	0
print(contexts "")   --> string	nil	nil	1	nil	nil	nil	1	nil	0	0
