-- A closure reaches a local on the stack of a suspended, and then a dead, coroutine.
local run = coroutine.wrap(function()
  local n = 1
  coroutine.yield(function() n = n * 2; return n end)
  n = n + 1
end)
local double = run()
print(double(), double()) --> 2	4
run()
print(double()) --> 10
