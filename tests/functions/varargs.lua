-- `...` expands only at the end of a list.
local function spread(...)
  local a, b = ...
  return #{ ... }, #{ ..., ... }, (...), b, a, ...
end
print(spread(1, 2, 3)) --> 3	4	1	2	1	1	2	3
print(spread())        --> 0	0	nil	nil	nil
