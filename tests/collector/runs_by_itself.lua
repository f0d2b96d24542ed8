-- Allocation alone brings collections about, whatever is being allocated.
-- test: heavy
local function collects(allocate)
  local finalized = false
  ;(function() setmetatable({}, { __gc = function() finalized = true end }) end)()
  for i = 1, 1e7 do
    allocate(i)
    if finalized then return true end
  end
  return false
end
print(collects(function() return {} end), collects(function(i) return "s" .. i end)) --> true	true
print(collects(function(i) return function() return i end end), collects(function() return coroutine.create(print) end))
--> true	true
print(collects(tostring), collects(function(i) return ("%d"):format(i) end), collects(table.pack))
--> true	true	true
