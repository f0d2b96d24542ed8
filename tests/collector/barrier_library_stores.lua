-- A young object is safe in an old table that a library function stored it in.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local old = { {}, { 0, 0 }, {}, { 0 }, {}, {} }
local proxy = setmetatable({}, { __newindex = old[6] })
collectgarbage(); collectgarbage()
for _ = 1, 3 do
  table.insert(old[1], young())
  table.insert(old[2], 1, young())
  rawset(old[3], made, young())
  table.move({ young() }, 1, 1, #old[4] + 1, old[4])
  rawset(old[5], young(), true)
  proxy["k" .. made] = young()
  survivors()
end
print(survivors()) --> 18 of 18
