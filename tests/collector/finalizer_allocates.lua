-- A finalizer may allocate, run coroutines and make more objects to finalize.
local done, mt = 0, {}
function mt.__gc(object)
  done = done + coroutine.wrap(function() coroutine.yield(#{ ("x"):rep(99) }) end)()
  if object.more > 0 then setmetatable({ more = object.more - 1 }, mt) end
end
;(function() for _ = 1, 20 do setmetatable({ more = 2 }, mt) end end)()
for _ = 1, 4 do collectgarbage() end
print(done) --> 60
