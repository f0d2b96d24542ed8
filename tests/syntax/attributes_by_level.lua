-- Attributes exist from 5.4 on.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "local x <const> = 1"
--5.3> t:1: unexpected symbol near '<'
--5.4> compiles
compile "local x <close> = nil"
--5.3> t:1: unexpected symbol near '<'
--5.4> compiles
compile "local x <static> = 1"
--5.3> t:1: unexpected symbol near '<'
--5.4> t:1: unknown attribute 'static'
compile "local a <close>, b <close> = nil"
--5.3> t:1: unexpected symbol near '<'
--5.4> t:1: multiple to-be-closed variables in local list
compile "local x <const = 1"
--5.3> t:1: unexpected symbol near '<'
--5.4> t:1: '>' expected near '='
