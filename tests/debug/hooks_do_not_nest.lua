-- No hook fires inside a hook, which is known by the name "hook" and cannot yield.
local depth, deepest, role = 0, 0, nil
local function work() return math.abs(1) end
debug.sethook(function(event)
  depth = depth + 1
  deepest = math.max(deepest, depth)
  if event == "line" then role = debug.getinfo(1, "n").namewhat end
  work()
  depth = depth - 1
end, "crl")
work()
debug.sethook()
print(deepest, role) --> 1	hook
local thread = coroutine.create(work)
debug.sethook(thread, function() coroutine.yield() end, "l")
print(coroutine.resume(thread)) --> false	attempt to yield across a C-call boundary
