-- The metamethod is looked up again at the moment of closing.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
try [[local mt = { __close = error }
  local x <close> = setmetatable({}, mt)
  mt.__close = function() print "replaced" end
  return "returned"]]
  --> replaced
  --> returned
try [[local mt = { __close = error }
  local x <close> = setmetatable({}, mt)
  mt.__close = nil]] --> t:3: attempt to call a nil value (metamethod 'close')
