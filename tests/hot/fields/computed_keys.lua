-- A site with a variable key serves keys of every type in turn.
local object, long = {}, ("k"):rep(50)
local t = { "one", a = "A", b = "B", [2.5] = "half", [true] = "yes", [object] = "object", [long] = "long", [0] = "zero" }
local function get(key) return t[key] or "none" end
for _ = 1, 200 do get "a" end
print(get "b", get "c", get(1), get(1.0), get(2.5), get(0), get(true), get(object), get(("kk"):rep(25)), get(nil), get(0 / 0))
--> B	none	one	one	half	zero	yes	object	long	none	none
