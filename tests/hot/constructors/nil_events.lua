-- A metatable built with a nil event gains it when the key is filled.
local function meta(index) return { __index = index, __len = index } end
local function seven() return 7 end
for _ = 1, 200 do local _ = setmetatable({}, meta(seven)).x end
local mt = meta(nil)
local t = setmetatable({}, mt)
print(t.x, #t) --> nil	0
mt.__index, mt.__len = seven, seven
print(t.x, #t, #setmetatable({}, meta(seven))) --> 7	7	7
