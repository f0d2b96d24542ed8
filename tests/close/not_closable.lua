-- The value must have __close when it is declared.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local x <close> = 1"                 --> t:1: variable 'x' got a non-closable value
try "local x <close> = {}"                --> t:1: variable 'x' got a non-closable value
try "for _ in next, {}, nil, true do end" --> t:1: variable '(for state)' got a non-closable value
