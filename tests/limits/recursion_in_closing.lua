-- Coroutines that close each other without end stop at a limit.
-- test: no-reference 5.4: 5.4.4 overflows its native stack
-- test: heavy
-- test: only 5.4
local last
for _ = 1, 20000 do
  local previous = last
  last = coroutine.create(function()
    local guard <close> = setmetatable({}, { __close = function()
      if previous then local ok, problem = coroutine.close(previous); if not ok then error(problem, 0) end end
    end })
    coroutine.yield()
  end)
  coroutine.resume(last)
end
print(select(2, coroutine.close(last)):match("stack overflow")) --> stack overflow
