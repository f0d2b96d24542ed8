-- __close may yield while an error is on its way to pcall.
-- test: only 5.4
local function pausing(raise)
  return setmetatable({}, { __close = function(_, e) coroutine.yield(e); if raise then error(raise, 0) end end })
end
local run = coroutine.wrap(function()
  return pcall(function() local a <close> = pausing(); local b <close> = pausing "second"; error("first", 0) end)
end)
print(run(), run(), run()) --> first	second	false	second
