-- There are eight types.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(type(nil), type(true), type(1), type(1.5), type(""), type({}), type(type), type(try), type(io.stdin), type(coroutine.running()))
--> nil	boolean	number	number	string	table	function	function	userdata	thread
try "type()" --> t:1: bad argument #1 to 'type' (value expected)
