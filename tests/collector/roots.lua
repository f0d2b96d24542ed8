-- Upvalues, varargs, metatables, suspended stacks, iterators and the registry keep objects alive.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local witness = setmetatable({}, { __mode = "k" })
local function new() local object = {}; witness[object] = true; return object end
local closure = (function(held) return function() return held end end)(new())
local owner = setmetatable({}, new())
local paused = coroutine.wrap(function(...) coroutine.yield(); return ... end)
paused(new())
debug.getregistry().held = new()
debug.setmetatable(true, new())
local function during(...) collectgarbage(); return count(witness), ... end
print((during(new())), closure ~= owner, paused ~= nil) --> 6	true	true
