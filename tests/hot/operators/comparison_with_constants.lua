-- A comparison with a constant takes either kind of number, and keeps the operands in order.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function test(x) return x == 1, x ~= 2.0, x < 2, 1 <= x, x > 1.5, x == "1", x == nil end
hot(test, 1)
print(test(1.0))   --> true	true	true	true	false	false	false
print(test(2))     --> false	false	false	true	true	false	false
print(test(0 / 0)) --> false	true	false	false	false	false	false
print(test(setmetatable({}, { __lt = function(a) return type(a) == "table" end, __le = function(a) return a == 1 end })))
--> false	true	true	true	false	false	false
fails(test, "1") --> attempt to compare string with number
