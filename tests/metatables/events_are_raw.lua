-- A metamethod is looked up in the metatable alone, not through its __index, nor in the object.
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local parent = { __index = { x = 1 }, __add = function() return "added" end, __len = function() return 9 end }
local t = setmetatable({ __len = parent.__len }, setmetatable({}, { __index = parent }))
print(t.x, #t)                     --> nil	0
fails(function() return t + 1 end) --> attempt to perform arithmetic on a table value (upvalue 't')
