-- A hook set on a coroutine that is suspended in a hot loop fires when it resumes.
local thread, seen = coroutine.create(load("local n = 0\nwhile true do\ncoroutine.yield()\nn = n + 1\nend", "=t")), {}
for _ = 1, 200 do coroutine.resume(thread) end
debug.sethook(thread, function(event, line) seen[#seen + 1] = line or event end, "lr")
coroutine.resume(thread)
print(seen[1], seen[#seen], table.concat(seen, " "):find("4") ~= nil) --> return	3	true
