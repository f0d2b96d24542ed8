-- An error is on the line of its operator, and a call on the line where it starts.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local a = 1\nlocal b = a\n+\n{}"   --> t:3: attempt to perform arithmetic on a table value
try "local t = {}\nlocal v = t\n.a\n.b" --> t:4: attempt to index a nil value (field 'a')
try "missing(\n1,\n2)"                  --> t:1: attempt to call a nil value (global 'missing')
try "local t = {\n1,\n-{},\n}"          --> t:3: attempt to perform arithmetic on a table value
try "local t\nfunction t.f()\nend"      --> t:2: attempt to index a nil value (local 't')
try "local s = 'a' ..\n'b' ..\n{}"      --> t:2: attempt to concatenate a table value
