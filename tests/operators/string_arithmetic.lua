-- A string in arithmetic is read as a numeral; 5.3 then always computes in floats.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return '10' + 1, '3' * '4', '7' // 2, '7' % '4', -'2', '2' ^ 2"
--5.3> 11.0	12.0	3.0	3.0	-2.0	4.0
--5.4> 11	12	3	3	-2	4.0
try "return ' 0x10 ' + 0, '1e1' + 0, '1.0' - 1"
--5.3> 16.0	10.0	0.0
--5.4> 16	10.0	0.0
try "return 'ten' + 1"
--5.3> t:1: attempt to perform arithmetic on a string value
--5.4> t:1: attempt to add a 'string' with a 'number'
try "local s = ''; return 1 * s"
--5.3> t:1: attempt to perform arithmetic on a string value (local 's')
--5.4> t:1: attempt to mul a 'number' with a 'string'
try "return '1' + {}"
--5.3> t:1: attempt to perform arithmetic on a table value
--5.4> t:1: attempt to add a 'string' with a 'table'
try "return '10' < 11" --> t:1: attempt to compare string with number
