-- gethook returns what sethook was given.
local function hook() end
print(debug.gethook())
--5.3> nil		0
--5.4> nil
debug.sethook(hook, "lrc", 1000)
local f, mask, count = debug.gethook()
debug.sethook()
print(f == hook, mask, count, (debug.gethook())) --> true	crl	1000	nil
