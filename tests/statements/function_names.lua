-- A function statement may name a field at any depth, and a colon adds `self`.
local a = { b = { c = { name = "c" } } }
function a.b.c.plain(x) return x end
function a.b.c:method(x) return self.name .. x end
print(a.b.c.plain(1), a.b.c:method(2), a.b.c.method({ name = "other" }, 3)) --> 1	c2	other3
local f
function f() return "local" end
print(f(), _G.f) --> local	nil
