-- char builds a string from codes in 0 to 255.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(string.char(76, 117.0, "97"), string.char() == "", string.char(0, 255) == "\0\255") --> Lua	true	true
try "string.char(65, 256)" --> t:1: bad argument #2 to 'char' (value out of range)
try "string.char(-1)"      --> t:1: bad argument #1 to 'char' (value out of range)
