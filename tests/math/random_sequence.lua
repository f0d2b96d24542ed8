-- The generator is xoshiro256**, seeded as the reference seeds it.
-- test: only 5.4
print(math.randomseed(42))                           --> 42	0
print(math.random(0), math.random(0), math.random()) --> -1276290044721465627	8333941968102511665	0.54688311243421
print(math.random(100), math.random(100), math.random(-5, 5), math.random(1 << 40)) --> 86	54	1	1061609342578
print(math.randomseed(1, 2))                         --> 1	2
print(math.random(0))                                --> 8291693048688576641
local a, b = math.randomseed()
local first = math.random(0)
math.randomseed(a, b)
print(first == math.random(0)) --> true
