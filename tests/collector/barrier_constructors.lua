-- A table that grows old while its constructor runs keeps the later fields.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local function aged() collectgarbage(); collectgarbage(); return 0 end
local function several() return young(), young() end
local record = { first = aged(), second = young(), third = survivors() and young() }
local list = { aged(), young(), several() }
survivors()
print(survivors(), record.second.id, record.third.id, list[4].id) --> 5 of 5	1	2	5
