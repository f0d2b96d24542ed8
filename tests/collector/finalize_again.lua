-- Setting the metatable again in the finalizer asks for another call.
local calls, mt = 0, {}
function mt.__gc(object)
  calls = calls + 1
  if calls < 3 then setmetatable(object, mt) end
end
;(function() setmetatable({}, mt) end)()
for _ = 1, 5 do collectgarbage() end
print(calls) --> 3
