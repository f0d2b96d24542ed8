-- A field has a name only when its key is a constant string.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local t, k = {}, 'key'; return t[k].x" --> t:1: attempt to index a nil value (field '?')
try "local t = {}; return t['two words'].x" --> t:1: attempt to index a nil value (field 'two words')
try "local t = {}; return t[1].x"
--5.3> t:1: attempt to index a nil value (field '?')
--5.4> t:1: attempt to index a nil value (field 'integer index')
try "local t = {}; return t[1.5].x" --> t:1: attempt to index a nil value (field '?')
try "local t = {}; return t.a_name_that_is_too_long_to_be_a_short_string_at_all.x"
--> t:1: attempt to index a nil value (field 'a_name_that_is_too_long_to_be_a_short_string_at_all')
try "return _ENV.missing.x" --> t:1: attempt to index a nil value (global 'missing')
