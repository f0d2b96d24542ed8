-- The functions of a chunk share its _ENV upvalue, and see it being replaced.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local function get() return x end; x = nil; _ENV = { x = 'new' }; return get()" --> new
try "_ENV = nil; return x"                  --> t:1: attempt to index a nil value (upvalue '_ENV')
try "local _ENV = 5; x = 1"                 --> t:1: attempt to index a number value (local '_ENV')
try "local _ENV = {}; return missing.field" --> t:1: attempt to index a nil value (global 'missing')
