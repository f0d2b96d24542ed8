-- Variables are closed in reverse order when their block ends.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
do
  local a <close> = closer "a"
  local skipped <close> = nil
  local alsoSkipped <close> = false
  local b <close> = closer "b"
  --> close	b	nil
  --> close	a	nil
end
print "after" --> after
