-- Locals are numbered in order of declaration, among those in scope.
local function show()
  local found = {}
  for i = 1, math.huge do
    local name, value = debug.getlocal(2, i)
    if not name or name:find("temporary") then return table.concat(found, " ") end
    found[i] = name:find("^%(") and name or name .. "=" .. tostring(value)
  end
end
local function sample(a, b)
  do local gone = 0 end
  local c = 3
  print(show()) --> a=1 b=nil c=3
  for i = 7, 7 do print(show()) end
  --5.3> a=1 b=nil c=3 (for index) (for limit) (for step) i=7
  --5.4> a=1 b=nil c=3 (for state) (for state) (for state) i=7
  for k in pairs { 1 } do print(show()) end
  --5.3> a=1 b=nil c=3 (for generator) (for state) (for control) k=1
  --5.4> a=1 b=nil c=3 (for state) (for state) (for state) (for state) k=1
end
sample(1)
