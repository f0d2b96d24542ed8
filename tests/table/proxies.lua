-- The library reads, writes and measures through metamethods.
local store = { 3, 1, 2 }
local proxy = setmetatable({}, { __index = store, __newindex = store, __len = function() return #store end })
table.insert(proxy, 1, 4)
table.insert(proxy, 0)
table.sort(proxy)
print(table.remove(proxy, 2), table.concat(proxy, " "), rawlen(proxy), table.unpack(proxy))
--> 1	0 2 3 4	0	0	2	3	4
