-- A conversion is checked, more strictly in 5.4.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return ('%'):format(1)"
--5.3> t:1: invalid option '%<\0>' to 'format'
--5.4> t:1: invalid conversion '%' to 'format'
try "return ('%ld'):format(1)"
--5.3> t:1: invalid option '%l' to 'format'
--5.4> t:1: invalid conversion '%l' to 'format'
try "return ('%.100f'):format(1)"
--5.3> t:1: invalid format (width or precision too long)
--5.4> t:1: invalid conversion specification: '%.100f'
try "return ('%------5d'):format(1)"
--5.3> t:1: invalid format (repeated flags)
--5.4> 1
try "return ('%#d'):format(1)"
--5.3> 1
--5.4> t:1: invalid conversion specification: '%#d'
try "return ('%s %s'):format(1)" --> t:1: bad argument #2 to 'format' (no value)
try "return ('%f'):format('x')"  --> t:1: bad argument #1 to 'format' (number expected, got string)
