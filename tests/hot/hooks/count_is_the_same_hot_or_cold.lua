-- A count hook counts the same instructions whether or not the code has run before.
local source = "local t, n = { x = 1 }, 0; for i = 1, 20 do if t.x < i then n = n + math.abs(t.x) end end"
local function instructions(f)
  local count, thread = 0, coroutine.create(f)
  debug.sethook(thread, function() count = count + 1 end, "", 1)
  coroutine.resume(thread)
  return count
end
local warmed = load(source)
for _ = 1, 50 do warmed() end
print(instructions(warmed) == instructions(load(source)), instructions(warmed) > 100) --> true	true
