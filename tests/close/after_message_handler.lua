-- The message handler runs first, and again for an error raised while closing.
-- test: only 5.4
local function wrap(e) return "h[" .. e .. "]" end
print(xpcall(function()
  local a <close> = setmetatable({}, { __close = function(_, e) error("close:" .. e, 0) end })
  error("body", 0)
end, wrap)) --> false	h[close:h[body]]
