-- Unknown conversions and impossible times are errors.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "os.date('%Q')"      --> t:1: bad argument #1 to 'date' (invalid conversion specifier '%Q')
try "os.date('%E')"      --> t:1: bad argument #1 to 'date' (invalid conversion specifier '%E')
try "os.date('%')"       --> t:1: bad argument #1 to 'date' (invalid conversion specifier '%')
try "os.date('%Y', 1.5)" --> t:1: bad argument #2 to 'date' (number has no integer representation)
print(select(2, pcall(os.date, "%Y", 1 << 60)):match("cannot be represented")) --> cannot be represented
