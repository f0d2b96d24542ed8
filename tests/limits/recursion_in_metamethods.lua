-- Runaway recursion through any metamethod is an error.
-- test: heavy
local function overflows(event, use)
  local v = setmetatable({}, { [event] = function(self) return not use(self) end })
  return (select(2, pcall(use, v)):match("stack overflow"))
end
print(overflows("__index", function(v) return v.x end), overflows("__newindex", function(v) v.x = 1 end))
--> stack overflow	stack overflow
print(overflows("__add", function(v) return v + 1 end), overflows("__lt", function(v) return v < v end))
--> stack overflow	stack overflow
print(overflows("__call", function(v) return not v() end), overflows("__len", function(v) return #v end))
--> stack overflow	stack overflow
print(overflows("__tostring", tostring), overflows("__pairs", pairs)) --> stack overflow	stack overflow
