-- __close may have variables to close, and errors to catch, of its own.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
local outer = setmetatable({}, { __close = function()
  pcall(function() local inner <close> = closer "inner"; error("caught", 0) end)
end })
print(pcall(function() local a <close> = closer "a"; local b <close> = outer; error("real", 0) end))
--> close	inner	caught
--> close	a	real
--> false	real
