-- Loops and branches may span tens of thousands of instructions.
-- test: heavy
local body = ("n = n + 1 "):rep(40000)
print(load("local n = 0; for _ = 1, 2 do " .. body .. "end; while n < 90000 do " .. body .. "end; if n == 0 then " .. body .. "end; return n")())
--> 120000
