-- Values travel in through resume and out through yield and return.
local thread = coroutine.create(function(a, b)
  local c, d = coroutine.yield(a + b, nil)
  local count = select("#", coroutine.yield())
  return c, d, count
end)
print(coroutine.resume(thread, 1, 2))          --> true	3	nil
print(coroutine.resume(thread, "c"))           --> true
print(coroutine.resume(thread, nil, nil, nil)) --> true	c	nil	3
print(coroutine.resume(thread))                --> false	cannot resume dead coroutine
