-- A store that has run hot with numbers still protects an object.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local function setField(t, v) t.field = v end
local function addField(t, v) t.added = v end
local function setItem(t, i, v) t[i] = v end
local old = {}
for i = 1, 12 do old[i] = { field = 0, 0 } end
for i = 1, 200 do setField(old[1], i); addField({ field = 0, 0 }, i); setItem(old[1], 1, i) end
collectgarbage(); collectgarbage()
for i = 1, 12, 4 do
  setField(old[i], young()); addField(old[i + 1], young())
  setItem(old[i + 2], 1, young()); setItem(old[i + 3], 2, young())
  survivors()
end
print(survivors()) --> 12 of 12
