-- An open upvalue follows its variable when the stack is moved.
local value = 0
local function deep(n)
  local mine = n
  local function bump() mine, value = mine + 1, value + 1 end
  local below = n > 0 and deep(n - 1) or 0
  bump()
  return below + mine
end
print(deep(400), value) --> 80601	401
