-- Only 5.3 honours __ipairs.
local t = setmetatable({ "plain" }, { __ipairs = function() return ipairs { "custom" } end })
for _, v in ipairs(t) do print(v) end
--5.3> custom
--5.4> plain
