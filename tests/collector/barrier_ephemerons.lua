-- A young value is safe in an old ephemeron table while its key lives, and no longer.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local notes, oldKey = setmetatable({}, { __mode = "k" }), {}
collectgarbage(); collectgarbage()
local function fill() notes[oldKey] = young(); youngKey = young(); notes[youngKey] = young() end
fill()
survivors()
print(survivors()) --> 3 of 3
youngKey = nil
collectgarbage()
print(survivors()) --> 1 of 3
