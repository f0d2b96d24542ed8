-- The key of an upvalue table may be a comparison or a chain of `and` and `or`.
-- test: no-reference 5.4: 5.4.4 generates wrong code for it
local t = { [true] = "yes", [false] = "no", a = "A", b = "B" }
local function pick(n) return t[n < 2], t[n < 2 and "a" or "b"], _ENV[n < 2 and "_VERSION" or "none"] == _VERSION end
print(pick(1)) --> yes	A	true
print(pick(3)) --> no	B	false
