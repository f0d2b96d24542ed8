-- Marking does not recurse, however long a chain of tables, metatables or closures is.
-- test: heavy
local list, meta, closure = nil, {}, function() end
for _ = 1, 100000 do
  local previous = closure
  list, meta, closure = { list }, setmetatable({}, meta), function() return previous end
end
collectgarbage()
local length = 0
while list do length, list, meta, closure = length + 1, list[1], getmetatable(meta), closure() end
print(length, getmetatable(meta), closure()) --> 100000	nil
