-- A builtin that fails at a hot site still appears in the traceback.
local site = load("local x = ...\nlocal n = math.floor(x)\nreturn n", "=t")
for _ = 1, 200 do site(1.5) end
local thread = coroutine.create(site)
print(debug.traceback(thread, (select(2, coroutine.resume(thread, {})))))
--> t:2: bad argument #1 to 'floor' (number expected, got table)
--> stack traceback:
--> 	[C]: in function 'math.floor'
--> 	t:2: in main chunk
