-- A store that has overwritten a field goes to __newindex once that field is cleared.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local log = {}
local t = setmetatable({ x = 0 }, { __newindex = function(_, k, v) log[#log + 1] = k .. "=" .. tostring(v) end })
local function set(v) t.x = v end
hot(set, 1)
set(nil)
set(2)
set(nil)
print(t.x, table.concat(log, " ")) --> nil	x=2 x=nil
