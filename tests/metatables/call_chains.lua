-- From 5.4 on, a __call value may itself be a callable object.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try [[local f = function(...) return select("#", ...) end
  for _ = 1, 5 do f = setmetatable({}, { __call = f }) end
  local n = f("x")
  return n]]
  --5.3> t:3: attempt to call a table value (local 'f')
  --5.4> 6
try "local t = setmetatable({}, { __call = 1 }); t()"
--5.3> t:1: attempt to call a table value (local 't')
--5.4> t:1: attempt to call a number value (local 't')
