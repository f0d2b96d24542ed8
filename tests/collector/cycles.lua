-- Cycles through tables, metatables, closures and coroutines are collected.
local witness = setmetatable({}, { __mode = "v" })
local function make()
  local a, b = {}, {}
  a.b, b[a] = b, function() return a end
  setmetatable(a, b)
  a.thread = coroutine.wrap(function(held) coroutine.yield(); return held end)
  a.thread(a)
  witness[1], witness[2] = a, b
end
make()
collectgarbage()
print(next(witness)) --> nil
