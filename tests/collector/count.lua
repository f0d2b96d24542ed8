-- The count, in kilobytes, follows what is alive.
-- test: heavy
collectgarbage()
local before = collectgarbage("count")
local function fill() held = { ("x"):rep(2 << 20) }; for i = 2, 30000 do held[i] = { i } end end
fill()
print(math.type(before), collectgarbage("count") > before + 3000) --> float	true
held = nil
collectgarbage()
collectgarbage()
print(collectgarbage("count") < before + 500) --> true
