-- A function has at most 200 locals in scope.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile(("local a "):rep(200))        --> compiles
compile(("local a "):rep(201) .. ";") --> t:1: too many local variables (limit is 200) in main function near ';'
compile("\nlocal function f() " .. ("local a "):rep(201) .. "end")
--> t:2: too many local variables (limit is 200) in function at line 2 near 'end'
compile(("do local a end "):rep(1000)) --> compiles
