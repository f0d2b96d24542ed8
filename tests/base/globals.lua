-- The standard globals are these, and _G holds itself.
local names = {}
for name in pairs(_G) do names[#names + 1] = name end
table.sort(names)
print(_VERSION, _G._G == _G, type(arg[0]), #arg, ...)
--5.3> Lua 5.3	true	string	0
--5.4> Lua 5.4	true	string	0
for i = 1, #names, 12 do print(table.concat(names, " ", i, math.min(i + 11, #names))) end
--5.3> _G _VERSION arg assert bit32 collectgarbage coroutine debug dofile error getmetatable io
--5.3> ipairs load loadfile math next os package pairs pcall print rawequal rawget
--5.3> rawlen rawset require select setmetatable string table tonumber tostring type utf8 xpcall
--5.4> _G _VERSION arg assert collectgarbage coroutine debug dofile error getmetatable io ipairs
--5.4> load loadfile math next os package pairs pcall print rawequal rawget rawlen
--5.4> rawset require select setmetatable string table tonumber tostring type utf8 warn xpcall
