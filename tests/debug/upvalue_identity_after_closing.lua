-- An upvalue keeps its identity when it is closed, and the identity can be a key.
local function make() local v; local function f() return v end; return f, { [debug.upvalueid(f, 1)] = "same" } end
local f, names = make()
collectgarbage()
print(names[debug.upvalueid(f, 1)]) --> same
