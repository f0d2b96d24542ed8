-- A return in the scope of such a variable is not a tail call.
-- test: only 5.4
local closed = false
local function inner() return closed, debug.getinfo(1, "t").istailcall end
local function outer()
  local c <close> = setmetatable({}, { __close = function() closed = true end })
  do return inner() end
end
print(outer()) --> false	false
print(closed)  --> true
