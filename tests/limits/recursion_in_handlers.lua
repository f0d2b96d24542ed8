-- A handler has room to run after an overflow; one that always fails ends the call all the same.
-- test: heavy
local function dive() return 1 + dive() end
print(xpcall(dive, function(message) return message:match("stack overflow"):upper() end)) --> false	STACK OVERFLOW
print(select(2, xpcall(dive, debug.traceback)):find("stack traceback") ~= nil) --> true
print(xpcall(dive, dive)) --> false	error in error handling
local ok, message = xpcall(error, error)
print(ok, type(message)) --> false	string
