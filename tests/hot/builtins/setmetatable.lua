-- setmetatable at a hot site still honours protection, __gc and __mode.
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local mt, finalized = {}, 0
local function attach(t, meta) return (setmetatable(t, meta)) end
for _ = 1, 200 do attach({}, mt) end
fails(attach, attach({}, { __metatable = "locked" }), mt) --> cannot change a protected metatable
fails(attach, {}, 1)
--5.3> bad argument #2 to 'setmetatable' (nil or table expected)
--5.4> bad argument #2 to 'setmetatable' (nil or table expected, got number)
fails(attach, 1, mt) --> bad argument #1 to 'setmetatable' (table expected, got number)
mt = {}
attach({}, mt)
collectgarbage()
mt.__gc, mt.__mode = function() finalized = finalized + 1 end, "v"
local weak = attach({}, mt)
;(function() weak[1] = attach({}, mt) end)()
collectgarbage()
print(finalized, weak[1], getmetatable(attach(weak, nil))) --> 1	nil	nil
