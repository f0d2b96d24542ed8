-- A free name is a field of whichever _ENV is in scope.
local print = print
local function inside(_ENV) value = (value or 0) + 1; return value, type end
local box = { value = 10 }
print(inside(box)) --> 11	nil
do
  local _ENV = { only = "here" }
  print(only, print == _G) --> here	false
end
print(box.value, value, _ENV == _G) --> 11	nil	true
