-- setlocal changes a variable of any frame and returns its name.
local function poke() return debug.setlocal(2, 1, "new"), debug.setlocal(2, 200, 0) end
local function victim()
  local value = 1
  local name, missing = poke()
  return value, name, missing
end
print(victim()) --> new	value	nil
