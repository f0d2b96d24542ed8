-- false stands for failure, and a second argument closes the state.
-- test: exit 1
kept = setmetatable({}, { __gc = function() print "finalized" end }) --> finalized
os.exit(false, true)
