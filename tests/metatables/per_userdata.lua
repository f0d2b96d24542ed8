-- Each full userdata has a metatable of its own.
local file = io.tmpfile()
local original = getmetatable(file)
debug.setmetatable(file, { __index = { kind = "mine" }, __len = function() return 3 end, __eq = function() return true end })
print(file.kind, #file, io.stdout.kind, file == io.stdout, io.type(file)) --> mine	3	nil	true	nil
debug.setmetatable(file, original)
print(file:close()) --> true
