-- Every variable is closed when a stack overflow unwinds.
-- test: only 5.4
-- test: heavy
local open = 0
local guard = setmetatable({}, { __close = function() open = open - 1 end })
local function dive() local g <close> = guard; open = open + 1; dive() end
print(select(2, pcall(dive)):match("stack overflow"), open) --> stack overflow	0
