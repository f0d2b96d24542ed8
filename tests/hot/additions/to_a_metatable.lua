-- A site that has added an event's key to plain tables is noticed when the table is a metatable.
local function five() return 5 end
local function equip(t) t.__len = five; t.__index = five; t.__eq = five end
for _ = 1, 200 do equip({}) end
local mt = {}
local a, b = setmetatable({}, mt), setmetatable({}, mt)
local function use() return #a, a.x, a == b end
for _ = 1, 200 do use() end
print(use()) --> 0	nil	false
equip(mt)
print(use()) --> 5	5	true
