-- Closures of one function may each have a different _ENV.
local function bind(_ENV) return function() count = count + step; return count end end
local a, b = bind { count = 0, step = 1 }, bind(setmetatable({ count = 0 }, { __index = { step = 10 } }))
for _ = 1, 200 do a() end
print(b(), a(), b(), bind { step = 5, count = 1 }()) --> 10	201	20	6
