-- __mode takes effect when it is added to a metatable that was in use without it.
local mt = {}
local t = setmetatable({}, mt)
local function fill() t.item = {} end
fill()
collectgarbage()
print(t.item ~= nil) --> true
mt.__mode = "v"
collectgarbage()
print(t.item) --> nil
mt.__mode = nil
fill()
collectgarbage()
print(t.item ~= nil) --> true
