-- coroutine.close returns an error that closing raised; closing there cannot yield.
-- test: only 5.4
local function suspended(handler)
  local thread = coroutine.create(function() local a <close> = setmetatable({}, { __close = handler }); coroutine.yield() end)
  coroutine.resume(thread)
  return thread
end
print(coroutine.close(suspended(function() error(7) end))) --> false	7
print(coroutine.close(suspended(coroutine.yield)))         --> false	attempt to yield across a C-call boundary
local thread
thread = suspended(function() error(coroutine.status(thread), 0) end)
print(coroutine.close(thread)) --> false	running
