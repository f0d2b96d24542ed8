-- A float loop adds its step again and again.
local function walk(from, to, by)
  local seen = {}
  for v = from, to, by do seen[#seen + 1] = v end
  return table.concat(seen, " ")
end
print(walk(1, 2, 0.25))                       --> 1.0 1.25 1.5 1.75 2.0
print(walk(1.0, -1, -1))                      --> 1.0 0.0 -1.0
print(walk(0.5, 0, 1) == "", walk(1, 1.0, 1)) --> true	1
