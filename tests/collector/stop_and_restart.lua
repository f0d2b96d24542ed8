-- A stopped collector runs only when asked to.
print(collectgarbage("isrunning"), collectgarbage("stop"), collectgarbage("isrunning")) --> true	0	false
local weak = setmetatable({}, { __mode = "v" })
;(function() weak[1] = {} end)()
print(collectgarbage("collect"), weak[1], collectgarbage("isrunning")) --> 0	nil	false
print(collectgarbage("restart"), collectgarbage("isrunning")) --> 0	true
