-- A library function's intermediate values survive a collection in its callback.
local function collect(v) collectgarbage(); return v end
print((("a b c"):rep(2, " "):gsub("%a", function(c) return collect(c:upper() .. c) end))) --> Aa Bb Cc Aa Bb Cc
local lazy = setmetatable({}, { __index = function(_, i) return collect("item" .. i) end, __len = function() return collect(3) end })
print(table.concat(lazy, "," .. #lazy), table.unpack(lazy)) --> item1,3item2,3item3	item1	item2	item3
local shown = setmetatable({}, { __tostring = function() return collect("o" .. #lazy) end })
print(("%s-%s-%s"):format(shown, 1 .. "x", shown)) --> o3-1x-o3
local pieces = { "return 'pie", "ces' .. ", "12" }
print(load(function() return collect(table.remove(pieces, 1)) end)()) --> pieces12
