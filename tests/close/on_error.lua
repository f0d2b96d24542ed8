-- An error closes variables in every frame that it unwinds, and they see it.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
local function inner() local b <close> = closer "inner"; error("boom", 0) end
print(pcall(function() local a <close> = closer "outer"; inner() end))
--> close	inner	boom
--> close	outer	boom
--> false	boom
