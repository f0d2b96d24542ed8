-- A weak table that only a finalized object reaches is cleared before the finalizer sees it.
local seen
local function make()
  held = setmetatable({ cache = setmetatable({ {}, "text" }, { __mode = "v" }) }, {
    __gc = function(o) seen = tostring(o.cache[1]) .. " " .. o.cache[2] end,
  })
end
make()
held = nil
collectgarbage()
print(seen) --> nil text
