-- __close gets the value and nil.
-- test: only 5.4
local value
value = setmetatable({}, { __close = function(...) print(select("#", ...), ... == value, (select(2, ...))) end })
--> 2	true	nil
do local v <close> = value end
