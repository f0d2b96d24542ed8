-- wrap raises the error again, adding its caller's position to a string.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "local f = coroutine.wrap(function() error('inner') end)\nf()" --> t:2: t:1: inner
try "coroutine.wrap(error)(42)"                              --> 42
try "local f = coroutine.wrap(function() end)\nf()\nf()"     --> t:3: cannot resume dead coroutine
try "local f; f = coroutine.wrap(function()\nf(1) end)\nf()" --> t:3: t:2: cannot resume non-suspended coroutine
