-- A coroutine may be resumed by a different thread each time.
local counter = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end)
local function viaOther() return coroutine.wrap(function() return (counter()) end)() end
print(counter(), viaOther(), viaOther(), counter()) --> 1	2	3	4
