-- An error in a finalizer becomes a warning.
-- test: only 5.4
warn "@on"
held = setmetatable({}, { __gc = function() error("boom", 0) end })
held = nil
collectgarbage() --stderr> Lua warning: error in __gc (boom)
print "carried on" --> carried on
