-- Without debug information there are no lines and no names of locals or upvalues.
local function stripped(source) print(pcall(load(string.dump(load(source), true)))) end
stripped "error('plain')"             --> false	plain
stripped "local v; return v.x"        --> false	?:-1: attempt to index a nil value
stripped "local t = {}; return t.a.b" --> false	?:-1: attempt to index a nil value (field 'a')
