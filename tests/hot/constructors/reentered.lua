-- A constructor may be entered again, fail or yield before it has finished.
local function make(depth, get) return { before = depth, child = depth > 0 and make(depth - 1, get), value = get(depth), after = -depth } end
for _ = 1, 60 do make(2, tostring) end
print((pcall(make, 2, error))) --> false
local a, b = coroutine.wrap(make), coroutine.wrap(make)
a(1, coroutine.yield); b(1, coroutine.yield); a "a0"; b "b0"
local x, y = a "a1", b "b1"
print(x.before, x.value, x.child.value, x.after, y.value, y.child.value, y.child.child)
--> 1	a1	a0	-1	b1	b0	false
