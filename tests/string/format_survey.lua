-- string.format follows C's printf, and adds %q and tostring-style %s.
local function try(spec, ...) print(spec, select(2, pcall(string.format, spec, ...))) end
try("%g %g %g %g %g", 3e30, 4e-10, 100000, 1000000, 0.00025) --> %g %g %g %g %g	3e+30 4e-10 100000 1e+06 0.00025
try("%#g %.0g %.3g %G %.17g", 2, 250, 999.9, 1e-20, 0.3)
--> %#g %.0g %.3g %G %.17g	2.00000 2e+02 1e+03 1E-20 0.29999999999999999
try("%e %.0e %+.2E", 0, 95000, -1234.5)                          --> %e %.0e %+.2E	0.000000e+00 1e+05 -1.23E+03
try("%.0f %.0f %.2f %#.0f %08.2f", 0.5, 1.5, 2.675, 3, -3.14159) --> %.0f %.0f %.2f %#.0f %08.2f	0 2 2.67 3. -0003.14
try("%f %6.1f %-6e|", math.huge, -math.huge, math.huge)          --> %f %6.1f %-6e|	inf   -inf inf   |
try("%a %A %.1a", 0.75, 255.5, 1.96875)                          --> %a %A %.1a	0x1.8p-1 0X1.FFP+7 0x2.0p+0
try("%5d|%-5d|%05d|%+d|% d|%.3d|%i", 42, 42, -42, 42, 42, 7, 3.0)
--> %5d|%-5d|%05d|%+d|% d|%.3d|%i	   42|42   |-0042|+42| 42|007|3
try("%x %#X %#o %c%c %%", -1, 255, 8, 76, 97)           --> %x %#X %#o %c%c %%	ffffffffffffffff 0XFF 010 La %
try("%6s|%-6s|%.2s|%5.1s|", "abc", "abc", "abc", "abc") --> %6s|%-6s|%.2s|%5.1s|	   abc|abc   |ab|    a|
try("%s %s %s %s", nil, true, 2.0, setmetatable({}, {__tostring = function() return "mine" end}))
--> %s %s %s %s	nil true 2.0 mine
try("%q", "q\"\\\n\r\0" .. "1\1x\127")
--> %q	"q\"\\\
--> \13\0001\1x\127"
try("%q %q %q %q", 0.375, 12, math.mininteger, false) --> %q %q %q %q	0x1.8p-2 12 0x8000000000000000 false
try("%q", math.huge)
--5.3> %q	inf
--5.4> %q	1e9999
try("%d", 2.5); try("%d", "12"); try("%d"); try("%y", 1); try("%100d", 1); try("%q", {})
--> %d	bad argument #2 to 'string.format' (number has no integer representation)
--> %d	12
--> %d	bad argument #2 to 'string.format' (no value)
--5.3> %y	invalid option '%y' to 'format'
--5.3> %100d	invalid format (width or precision too long)
--5.4> %y	invalid conversion '%y' to 'format'
--5.4> %100d	invalid conversion specification: '%100d'
--> %q	bad argument #2 to 'string.format' (value has no literal form)
