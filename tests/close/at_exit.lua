-- os.exit closes pending variables, and then runs finalizers, when asked to close the state.
-- test: only 5.4
-- test: exit 3
kept = setmetatable({}, { __gc = function() print "finalized" end })
local pending <close> = setmetatable({}, { __close = function() print "closed" end }) --> closed
os.exit(3, true) --> finalized
