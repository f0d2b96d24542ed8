-- Runaway recursion is an error that can be caught, again and again.
-- test: heavy
local function overflows(f) return (select(2, pcall(f)):match("stack overflow")) end
local function plain() return 1 + plain() end
local function vararg(...) return 1 + vararg(1, 2, 3) end
print(overflows(plain), overflows(plain), overflows(vararg), overflows(coroutine.wrap(plain)))
--> stack overflow	stack overflow	stack overflow	stack overflow
