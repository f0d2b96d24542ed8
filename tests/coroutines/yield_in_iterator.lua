-- The iterator of a generic for may yield, also when it is `yield` itself.
local run = coroutine.wrap(function()
  local sum = 0
  for a, b in function() return coroutine.yield("next") end do sum = sum + a * b end
  for a in coroutine.yield, "state" do sum = sum + a end
  return sum
end)
print(run(), run(2, 3), run(nil), run(10), run()) --> next	next	state	state	16
