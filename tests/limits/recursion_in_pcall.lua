-- Protected calls that nest without end stop at a limit.
-- test: heavy
local failure
local function dive()
  local ok, message = pcall(dive)
  if not ok then failure = failure or message end
end
dive()
print(failure:match("stack overflow")) --> stack overflow
