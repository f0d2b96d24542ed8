-- An event that was cleared and missed is found when its old key is filled again.
local function five() return 5 end
local mt = { __len = five, __index = five }
local t = setmetatable({}, mt)
mt.__len, mt.__index = nil, nil
print(#t, t.x) --> 0	nil
mt.__len, mt.__index = five, five
print(#t, t.x) --> 5	5
