-- Option r tells a hook which slots hold the arguments or the results.
-- test: only 5.4
local function swap(a, b) return b, a, "third" end
local log = {}
debug.sethook(function(event)
  local info = debug.getinfo(2, "fr")
  if info.func ~= swap and info.func ~= math.max then return end
  for i = info.ftransfer, info.ftransfer + info.ntransfer - 1 do event = event .. " " .. select(2, debug.getlocal(2, i)) end
  log[#log + 1] = event
end, "cr")
swap(1, 2)
math.max(4, 6, 5)
debug.sethook()
print(table.concat(log, ", ")) --> call 1 2, return 2 1 third, call 4 6 5, return 6
