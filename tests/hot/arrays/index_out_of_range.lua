-- A site that has read inside a list also reads outside it.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local t = { "a", "b", "c", [0] = "zero", [-1] = "minus", [(1 << 32) + 1] = "far", [math.mininteger] = "least" }
local function get(i) return t[i] end
hot(get, 2)
print(get(0), get(-1), get(4), get((1 << 32) + 1), get((1 << 32) + 2), get(math.mininteger), get(math.maxinteger), get(2.0), get(2.5), get("2"))
--> zero	minus	nil	far	nil	least	nil	b	nil	nil
