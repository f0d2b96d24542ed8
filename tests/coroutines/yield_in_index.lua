-- __index and __newindex may yield, for fields, methods and globals alike.
local proxy = setmetatable({}, {
  __index = function(_, key) return coroutine.yield("get " .. key) end,
  __newindex = function(_, key, value) coroutine.yield("set " .. key .. "=" .. value) end,
})
local run = coroutine.wrap(load("local t = ...; t.a = t[1] + g; h = t:m(5); return 'done'", "=t", "t", proxy))
print(run(proxy), run(1), run(2), run(), run(function(_, n) return n * 2 end), run())
--> get 1	get g	set a=3	get m	set h=10	done
