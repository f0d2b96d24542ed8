-- A count hook fires every so many instructions, and can stop an endless loop.
local ticks = 0
debug.sethook(function() ticks = ticks + 1 end, "", 100)
for _ = 1, 5000 do end
debug.sethook()
print(ticks >= 45 and ticks <= 60) --> true
for _, source in ipairs { "while true do end", "::a:: goto a", "local function f() return f() end f()", "repeat until false" } do
  local thread = coroutine.create(load(source))
  debug.sethook(thread, function(event) error(event, 0) end, "", 500)
  print(coroutine.resume(thread))
  --> false	count
  --> false	count
  --> false	count
  --> false	count
end
