-- pcall at a hot site still handles every kind of callee and outcome.
local function protect(f, ...) local ok, a, b = pcall(f, ...); return ok, a, b end
local function identity(...) return ... end
for i = 1, 200 do protect(identity, i) end
print(protect(identity))                                 --> true	nil	nil
print(protect(error, "native", 0))                       --> false	native	nil
print(protect(function() error(false) end))              --> false	false	nil
print(protect(setmetatable({}, { __call = rawlen }), 1)) --> true	0	nil
print(protect(7))                                        --> false	attempt to call a number value	nil
print(protect(protect, error))                           --> true	false	nil
local run = coroutine.wrap(protect)
print(run(coroutine.yield, "out"), run("x", "y")) --> out	true	x	y
