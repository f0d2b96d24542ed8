-- table.insert and table.remove at hot sites still respect metamethods.
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function push(t, v) table.insert(t, v) end
local function pop(t) return (table.remove(t)) end
local plain, mt = {}, {}
local t = setmetatable({}, mt)
for i = 1, 200 do push(plain, i); push(t, i); pop(t) end
mt.__newindex = function(_, k, v) print("new", k, v) end
push(t, "a") --> new	1	a
mt.__len = function() return 41 end
push(t, "b") --> new	42	b
mt.__index = function(_, k) return "item" .. k end
print(pop(t))
--> new	41	nil
--> item41
print(pop(plain), pop({}), #plain) --> 200	nil	199
fails(push, "text", 1)             --> bad argument #1 to 'insert' (table expected, got string)
