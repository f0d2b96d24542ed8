-- Option n tells how the function was called.
local function who() local info = debug.getinfo(1, "n"); return info.namewhat .. ":" .. tostring(info.name) end
local t = { f = who }
global = who
print(who(), global(), t.f(), t:f(), (function() return (who()) end)(), select(2, pcall(who)))
--> local:who	global:global	field:f	method:f	upvalue:who	:nil
local v = setmetatable({}, { __index = who, __unm = who, __concat = who, __call = who })
print(v.x, -v, v .. "", v())
--5.3> metamethod:__index	metamethod:__unm	metamethod:__concat	local:v
--5.4> metamethod:index	metamethod:unm	metamethod:concat	local:v
for name in who do print(name); break end --> for iterator:for iterator
