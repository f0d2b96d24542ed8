-- Call and return hooks fire for Lua and native functions; a tail call has no return of its own.
local log = {}
local function leaf() local n = math.abs(-1); return n end
local function tail() return leaf() end
local names = { [leaf] = "leaf", [tail] = "tail", [math.abs] = "abs" }
debug.sethook(function(event)
  local name = names[debug.getinfo(2, "f").func]
  if name then log[#log + 1] = event .. " " .. name end
end, "cr")
tail()
debug.sethook()
print(table.concat(log, ", ")) --> call tail, tail call leaf, call abs, return abs, return leaf
