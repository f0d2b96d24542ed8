-- All values of a type other than table and userdata share one metatable.
local samples = table.pack(nil, true, 1, print, (coroutine.running()))
local others = table.pack(nil, false, 2.5, function() end, coroutine.create(print))
for i = 1, samples.n do
  local mt = { __index = function(v, key) return type(v) .. "." .. key end }
  debug.setmetatable(samples[i], mt)
  print(others[i].field, getmetatable(others[i]) == mt, getmetatable({}))
  --> nil.field	true	nil
  --> boolean.field	true	nil
  --> number.field	true	nil
  --> function.field	true	nil
  --> thread.field	true	nil
  debug.setmetatable(samples[i], nil)
end
