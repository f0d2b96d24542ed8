-- tostring and format at hot sites notice a __tostring that appears, even on strings and numbers.
local function show(v) return tostring(v), ("%s"):format(v) end
for _ = 1, 100 do show(1); show "s" end
getmetatable("").__tostring = function(s) return #s == 1 and "string!" or s end
debug.setmetatable(0, { __tostring = function() return "number!" end })
print(show "s") --> string!	string!
print(show(1))  --> number!	number!
