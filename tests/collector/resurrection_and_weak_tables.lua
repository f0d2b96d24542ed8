-- An object being finalized has left weak values, but stays a weak key until it is freed.
local values, keys = setmetatable({}, { __mode = "v" }), setmetatable({}, { __mode = "k" })
local seen
local function make()
  local object = setmetatable({}, { __gc = function(o) seen = tostring(values[1]) .. " " .. keys[o][1] end })
  values[1], keys[object] = object, { "property" }
end
make()
collectgarbage()
print(seen) --> nil property
collectgarbage()
print(next(keys)) --> nil
