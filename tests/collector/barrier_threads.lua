-- A young object is safe on the stack of an old, suspended coroutine.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local thread = coroutine.create(function()
  local passed, captured, poked
  passed = coroutine.yield(function(v) captured = v end)
  coroutine.yield()
  return passed.id, captured.id, poked.id
end)
local _, capture = coroutine.resume(thread)
collectgarbage(); collectgarbage()
coroutine.resume(thread, young())
survivors(); survivors()
capture(young())
survivors(); survivors()
debug.setlocal(thread, 1, 3, young())
print(survivors(), coroutine.resume(thread)) --> 3 of 3	true	1	2	3
