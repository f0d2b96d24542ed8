-- A traceback shows metamethods, iterators and native frames.
-- A traceback of a coroutine holds no frames of this file.
local function trace(source)
  local thread = coroutine.create(assert(load(source, "=t")))
  print(debug.traceback(thread, (select(2, coroutine.resume(thread)))))
end
trace [[local t = setmetatable({}, { __index = function() error("deep") end })
  local v = setmetatable({}, { __add = function() return t.x end })
  local function iterator() return v + 1 end
  string.gsub("a", ".", function() for _ in iterator do end end)]]
  --> t:1: deep
  --> stack traceback:
  --> 	[C]: in function 'error'
  --5.3> 	t:1: in metamethod '__index'
  --5.3> 	t:2: in metamethod '__add'
  --5.4> 	t:1: in metamethod 'index'
  --5.4> 	t:2: in metamethod 'add'
  --> 	t:3: in for iterator 'for iterator'
  --> 	t:4: in function <t:4>
  --> 	[C]: in function 'string.gsub'
  --> 	t:4: in main chunk
