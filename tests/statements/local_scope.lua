-- A local is visible from the statement after its declaration to the end of its block.
x = "global"
local x = x .. "+outer"
do
  local x = x .. "+inner"
  print(x) --> global+outer+inner
end
print(x, _G.x) --> global+outer	global
local y, y = 1, 2
print(y) --> 2
