-- Files share a metatable named FILE*, which scripts may extend.
local mt = getmetatable(io.stdout)
print(mt.__name, mt == getmetatable(io.stdin), mt == debug.getregistry()["FILE*"], mt.__index == mt, type(mt.__gc))
--5.3> FILE*	true	true	true	function
--5.4> FILE*	true	true	false	function
--> HELLO
function mt.__index:shout(text) return self:write(text:upper(), "\n") end
io.stdout:shout("hello")
