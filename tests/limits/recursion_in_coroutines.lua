-- Coroutines that resume each other without end stop at a limit.
-- test: heavy
local function dive()
  local _, message = coroutine.resume(coroutine.create(dive))
  error(message, 0)
end
print(select(2, pcall(dive)):match("stack overflow")) --> stack overflow
