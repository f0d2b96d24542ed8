-- Named parameters come off the front, and changing them leaves `...` alone.
local function f(a, b, ...)
  local function set() a = "changed" end
  set()
  return a, b, select("#", ...), ...
end
print(f(1))                 --> changed	nil	0
print(f(1, 2, nil, 4, nil)) --> changed	2	3	nil	4	nil
