-- Setting a parameter returns its previous value.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
collectgarbage("setpause", 160)
collectgarbage("setstepmul", 400)
print(collectgarbage("setpause", 200), collectgarbage("setstepmul", 200)) --> 160	400
try "collectgarbage('sweep')" --> t:1: bad argument #1 to 'collectgarbage' (invalid option 'sweep')
