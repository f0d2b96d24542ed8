-- tostring shows objects by type and identity, unless __tostring says otherwise.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(tostring(nil), tostring(true), tostring(-7), tostring("s")) --> nil	true	-7	s
for _, v in ipairs { {}, try, print, (coroutine.running()) } do io.write(tostring(v):match("^(%a+): .*%x$"), " ") end print()
--> table function function thread
local a, b = {}, {}
print(tostring(a) == tostring(a), tostring(a) == tostring(b)) --> true	false
try "return tostring(setmetatable({}, { __tostring = function() return 'mine' end, __name = 'unused' }))" --> mine
try "return tostring(setmetatable({}, { __tostring = function() return {} end }))"
--> t:1: '__tostring' must return a string
