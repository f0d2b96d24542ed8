-- A hook between two instructions leaves a list of results intact.
local function three() return 1, 2, 3 end
local function relay(...) return select("#", ...), ... end
debug.sethook(function() return ("x"):rep(9):byte(1, -1) end, "crl", 1)
local list = { relay(0, three()) }
debug.sethook()
print(table.concat(list, " ")) --> 4 0 1 2 3
