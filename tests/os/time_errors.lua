-- The fields must be there, and be integers in range.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "os.time { year = 2000, month = 1 }"             --> t:1: field 'day' missing in date table
try "os.time { year = 2000, month = 1, day = 1.5 }"  --> t:1: field 'day' is not an integer
try "os.time { year = 1 << 40, month = 1, day = 1 }" --> t:1: field 'year' is out-of-bound
try "os.time(1)"                                     --> t:1: bad argument #1 to 'time' (table expected, got number)
