-- A goto needs a visible label and may not enter the scope of a local.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "goto nowhere"                                   --> t:1: no visible label 'nowhere' for <goto> at line 1
compile "do ::inner:: end\ngoto inner"                   --> t:2: no visible label 'inner' for <goto> at line 2
compile "::outer:: function f() goto outer end"          --> t:1: no visible label 'outer' for <goto> at line 1
compile "goto skip\nlocal x\n::skip:: print(x)"          --> t:3: <goto skip> at line 1 jumps into the scope of local 'x'
compile "repeat goto last; local x ::last:: until x"     --> t:1: <goto last> at line 1 jumps into the scope of local 'x'
compile "do goto last; local x ::last:: ; ::other:: end" --> compiles
compile "\nbreak"
--5.3> t:2: <break> at line 2 not inside a loop
--5.4> t:2: break outside loop at line 2
compile "while true do local f = function() break end end"
--5.3> t:1: <break> at line 1 not inside a loop
--5.4> t:1: break outside loop at line 1
