-- Collecting a coroutine does not close its variables.
-- test: only 5.4
local closed = false
coroutine.wrap(function()
  local a <close> = setmetatable({}, { __close = function() closed = true end })
  coroutine.yield()
end)()
collectgarbage()
collectgarbage()
print(closed) --> false
