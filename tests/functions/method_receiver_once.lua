-- `object:name()` evaluates the object once, before the arguments.
local log = ""
local function note(text, value) log = log .. text; return value end
local object = { f = function(_, a, b) return a + b end }
print(note("o", object):f(note("a", 1), note("b", 2)), log) --> 3	oab
