-- An expression may use about 250 registers.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile("f(" .. ("1,"):rep(240) .. "1)")     --> compiles
compile("f(" .. ("1,"):rep(300) .. "1)")     --> t:1: function or expression needs too many registers near '1'
compile("return " .. ("1,"):rep(300) .. "1") --> t:1: function or expression needs too many registers near '1'
