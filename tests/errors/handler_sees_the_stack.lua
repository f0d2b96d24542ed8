-- A message handler runs before the stack is unwound.
local function inspect() return table.concat({ debug.getlocal(2, 1) }, "=") .. " line " .. debug.getinfo(2, "l").currentline end
print(xpcall(load("local culprit = 7\nreturn culprit.x"), inspect)) --> false	culprit=7 line 2
