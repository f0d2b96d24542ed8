-- Lua calls nest far deeper than native ones.
-- test: heavy
local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
print(depth(150000), coroutine.wrap(depth)(150000)) --> 150000	150000
