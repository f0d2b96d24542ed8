-- assert and the raw functions at hot sites still check their arguments.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function copy(t, k, v) return rawget(rawset(assert(t, "no table"), k, v), k), (rawlen(t)) end
hot(copy, {}, 1, 1)
print(copy(setmetatable({}, { __index = error, __newindex = error, __len = error }), 1.0, "raw")) --> raw	1
fails(copy, false)        --> no table
fails(copy, {}, 0 / 0, 1) --> table index is NaN
fails(copy, "text", 1, 1) --> bad argument #1 to 'rawset' (table expected, got string)
