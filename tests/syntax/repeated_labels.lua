-- A label is unique in its block; 5.4 also forbids hiding one of an enclosing block.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "::a::\n::a::"
--5.3> t:2: label 'a' already defined on line 1
--5.4> t:2: label 'a' already defined on line 2
compile "::a:: do ::a:: end"
--5.3> compiles
--5.4> t:1: label 'a' already defined on line 1
compile "do ::a:: end do ::a:: end ::a::" --> compiles
