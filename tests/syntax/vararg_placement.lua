-- `...` belongs to the innermost function only.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "return ..."                  --> compiles
compile "function f() return ... end" --> t:1: cannot use '...' outside a vararg function near '...'
compile "function f(...) return function() return ... end end"
--> t:1: cannot use '...' outside a vararg function near '...'
