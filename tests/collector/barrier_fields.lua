-- A young object is safe in an old table, by every kind of store.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local old = { field = false, false, [2.5] = false }
local key = "computed"
collectgarbage(); collectgarbage()
for _, store in ipairs {
  function() old.field = young() end,
  function() old.added = young() end,
  function() old[1] = young() end,
  function() old[#old + 1] = young() end,
  function() old[key] = young() end,
  function() old[2.5] = young() end,
  function() old[1000] = young() end,
  function() old[young()] = true end,
  function() global = young() end,
} do
  store()
  survivors()
end
print(survivors()) --> 9 of 9
