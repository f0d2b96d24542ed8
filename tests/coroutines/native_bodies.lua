-- A native function can be a coroutine's body, even yield or pcall.
print(coroutine.resume(coroutine.create(math.max), 1, 5)) --> true	5
local once = coroutine.wrap(coroutine.yield)
print(once("out"), once("back")) --> out	back
local guarded = coroutine.wrap(pcall)
print(guarded(coroutine.yield, "out"), guarded("back")) --> out	true	back
