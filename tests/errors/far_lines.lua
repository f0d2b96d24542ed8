-- Line numbers stay right across long gaps and long functions.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try(("\n"):rep(70000) .. "error('far')")                  --> t:70001: far
try("local x = 0\n" .. ("x = x + 1\n"):rep(500) .. "x()") --> t:502: attempt to call a number value (local 'x')
try("for i = 1, 2 do\nif i == 2 then error('back') end" .. ("\n"):rep(300) .. "local y = i end") --> t:2: back
