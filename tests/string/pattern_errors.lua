-- A malformed part is reported when matching reaches it.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "return ('a'):find('(a')"     --> t:1: unfinished capture
try "return ('a'):match('a)')"    --> t:1: invalid pattern capture
try "return ('a'):match('[^')"    --> t:1: malformed pattern (missing ']')
try "return ('a'):match('(a%1)')" --> t:1: invalid capture index %1
try "return ('a'):match('%0')"    --> t:1: invalid capture index %0
try "return ('b'):match('a[')"    --> nil
