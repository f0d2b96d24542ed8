-- coroutine.close closes the variables of a suspended coroutine, through protected calls too.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
local thread = coroutine.create(function()
  local a <close> = closer "a"
  pcall(function() local b <close> = closer "b"; coroutine.yield() end)
  print "never"
end)
coroutine.resume(thread)
print(coroutine.close(thread))
--> close	b	nil
--> close	a	nil
--> true
