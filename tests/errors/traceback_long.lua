-- A long traceback keeps its first ten and last eleven levels.
local thread = coroutine.create(load("local function f(n) if n == 0 then error() end f(n - 1) end f(50)", "=t"))
coroutine.resume(thread)
local lines = {}
for line in debug.traceback(thread):gmatch("[^\n]+") do lines[#lines + 1] = line end
print(#lines, lines[12]:match("%.%.%."), lines[12]:find("skipping") ~= nil)
--5.3> 23	...	false
--5.4> 23	...	true
print(lines[#lines]) --> 	t:1: in main chunk
