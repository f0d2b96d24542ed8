-- A young metatable is safe on an old table, and so is its __index.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local old = { {}, {}, {} }
collectgarbage(); collectgarbage()
setmetatable(old[1], young())
debug.setmetatable(old[2], young())
setmetatable(old[3], { __index = young() })
survivors()
print(survivors(), old[3].id) --> 3 of 3	3
