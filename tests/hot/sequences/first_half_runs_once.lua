-- When the second step of a pair turns slow, the first is not repeated.
local reads, writes, value = 0, 0, 1
local counter = setmetatable({}, {
  __index = function() reads = reads + 1; return value end,
  __newindex = function() writes = writes + 1 end,
})
local function bump(t) t.n = t.n + 1; if t.n > 0 then return t.n end end
for _ = 1, 200 do bump { n = 0 } end
bump(counter)
value = setmetatable({}, { __add = function() return 0 end, __lt = function() return true end })
bump(counter)
print(reads, writes) --> 6	2
