-- Closing the state finalizes what is left, newest first, and survives errors.
first = setmetatable({}, { __gc = function() print "first" end })
second = setmetatable({}, { __gc = error })
third = setmetatable({}, { __gc = function() print "third" end })
print "end of script"
--> end of script
--> third
--> first
