-- An error while closing replaces the current one, and the other variables are still closed.
-- test: only 5.4
local function failing(name)
  return setmetatable({}, { __close = function(_, e) error(name .. "(" .. tostring(e) .. ")", 0) end })
end
print(pcall(function() local a <close> = failing "a"; local b <close> = failing "b"; return "lost" end))
--> false	a(b(nil))
print(pcall(function() local a <close> = failing "a"; error("body", 0) end)) --> false	a(body)
