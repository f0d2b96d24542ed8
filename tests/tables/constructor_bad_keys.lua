-- A constructor refuses nil and NaN as keys.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return { [nil] = 1 }"                  --> t:1: table index is nil
try "return { [0 / 0] = 1 }"                --> t:1: table index is NaN
try "local t = {}; t[nil] = nil"            --> t:1: table index is nil
try "local t = {}; return t[nil], t[0 / 0]" --> nil	nil
