-- Level 0 is getinfo, 1 its caller, and so on up to nil.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try [[local function inner() return debug.getinfo(0, "n").name, debug.getinfo(1, "f").func == inner, debug.getinfo(2, "l").currentline end

  local a, b, c = inner()
  return a, b, c, debug.getinfo(100)]] --> getinfo	true	3	nil
print(select(2, pcall(debug.getinfo, 1, "X")):match("invalid option"), (pcall(debug.getinfo, {})))
--> invalid option	false
