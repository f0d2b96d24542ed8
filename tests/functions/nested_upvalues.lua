-- A variable passes through functions that don't use it.
local function outer(a)
  return function(b) return function() return function(c) a = a + 1; return a .. b .. c end end end
end
local middle = outer(0)
print(middle("b")()("c"), middle("x")()("y")) --> 1bc	2xy
