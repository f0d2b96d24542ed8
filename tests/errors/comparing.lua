-- A failed comparison names both types, in the order in which they were compared.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return 1 < nil"                 --> t:1: attempt to compare number with nil
try "return 1 > nil"                 --> t:1: attempt to compare nil with number
try "local x = '1'; return x >= 1.5" --> t:1: attempt to compare number with string
try "return {} <= {}"                --> t:1: attempt to compare two table values
try "return true < false"            --> t:1: attempt to compare two boolean values
try "return print < 1"               --> t:1: attempt to compare function with number
