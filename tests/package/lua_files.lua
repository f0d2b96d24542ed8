-- A module found on package.path gets its name and its file name.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "return { ... }"
package.path = "no/such/?.lua;" .. name
local module, where = require "some.module"
print(module[1], module[2] == name, where == name)
--5.3> some.module	true	false
--5.4> some.module	true	true
save "return +"
print((select(2, pcall(require, "broken")):gsub(name:gsub("%p", "%%%0"), "FILE")))
--> error loading module 'broken' from file 'FILE':
--> 	FILE:1: unexpected symbol near '+'
os.remove(name)
