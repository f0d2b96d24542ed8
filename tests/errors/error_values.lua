-- Any value can be raised and arrives unchanged; only strings gain a position.
local raise = load("local v, level = ...\nerror(v, level)", "=raiser")
local outer = load("local f, v, level = ...\n\nf(v, level)\nreturn", "=caller")
local samples = table.pack({}, print, coroutine.running(), 12, 2.5, true, false, nil,
  setmetatable({}, {__tostring = function() return "pretty" end}))
for i = 1, samples.n do
  local v = samples[i]
  local _, direct = pcall(outer, raise, v)
  local _, handled = xpcall(raise, function(e) return e end, v)
  local _, resumed = coroutine.resume(coroutine.create(raise), v)
  local _, wrapped = pcall(coroutine.wrap(raise), v)
  local _, asserted = pcall(assert, false, v)
  print(type(direct), rawequal(direct, v), rawequal(handled, v), rawequal(resumed, v),
    rawequal(wrapped, v), rawequal(asserted, v))
    --> table	true	true	true	true	true
    --> function	true	true	true	true	true
    --> thread	true	true	true	true	true
    --> number	true	true	true	true	true
    --> number	true	true	true	true	true
    --> boolean	true	true	true	true	true
    --> boolean	true	true	true	true	true
    --> nil	true	true	true	true	true
    --> table	true	true	true	true	true
end
for _, level in ipairs{0, 1, 2, 3, 50} do print(level, pcall(outer, raise, "text", level)) end
--> 0	false	text
--> 1	false	raiser:2: text
--> 2	false	caller:3: text
--> 3	false	text
--> 50	false	text
print(pcall(raise, select(2, pcall(raise, "twice")))) --> false	raiser:2: raiser:2: twice
print(pcall(assert, nil)); print(pcall(assert, nil, "as is")); print(select("#", pcall(error)))
--> false	assertion failed!
--> false	as is
--> 2
print(pcall(load("local cfg = {}\nreturn cfg.size.width", "=runtime")))
--> false	runtime:2: attempt to index a nil value (field 'size')
