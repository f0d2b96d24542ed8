-- A young user value is safe in an old userdata.
-- test: only 5.3
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
collectgarbage(); collectgarbage()
debug.setuservalue(io.stdout, young())
survivors()
print(survivors(), debug.getuservalue(io.stdout).id) --> 1 of 1	1
