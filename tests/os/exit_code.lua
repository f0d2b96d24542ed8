-- exit ends the program at once with its code, and loses no buffered output.
-- test: exit 5
kept = setmetatable({}, { __gc = function() print "not finalized" end })
io.stdout:setvbuf("full")
io.write("written\n") --> written
pcall(coroutine.wrap(os.exit), 5)
print "not reached"
