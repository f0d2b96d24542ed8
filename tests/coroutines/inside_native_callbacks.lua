-- A callback that cannot yield may still run coroutines of its own, and yielding works after it.
local run = coroutine.wrap(function()
  local numbers = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end)
  pcall(string.gsub, "a", ".", error)
  return coroutine.yield((("abc"):gsub(".", numbers)))
end)
print(run(), run("again")) --> 123	again
