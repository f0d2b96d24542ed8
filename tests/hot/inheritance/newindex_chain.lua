-- A store that is forwarded follows changes along its way.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local far, link = {}, {}
link.__newindex = far
local near = setmetatable({}, link)
local front = setmetatable({}, { __newindex = near })
local function set(v) front.x = v end
hot(set, 1)
rawset(near, "x", 0)
hot(set, 2)
print(far.x, near.x) --> 1	2
near.x, link.__newindex = nil, function(t, _, v) far.seen = t == near and v end
hot(set, 3)
print(far.x, near.x, far.seen) --> 1	nil	3
rawset(front, "x", 0)
set(4)
print(front.x, far.seen) --> 4	3
