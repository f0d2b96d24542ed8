-- The library wants functions and threads.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try "coroutine.create(1)" --> t:1: bad argument #1 to 'create' (function expected, got number)
try "coroutine.wrap(setmetatable({}, { __call = print }))"
--> t:1: bad argument #1 to 'wrap' (function expected, got table)
try "coroutine.resume(print)"
--5.3> t:1: bad argument #1 to 'resume' (thread expected)
--5.4> t:1: bad argument #1 to 'resume' (thread expected, got function)
try "coroutine.status()"
--5.3> t:1: bad argument #1 to 'status' (thread expected)
--5.4> t:1: bad argument #1 to 'status' (thread expected, got no value)
