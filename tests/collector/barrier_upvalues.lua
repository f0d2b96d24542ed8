-- A young object is safe in an old upvalue, whether assigned, closed over or joined.
local alive, made = setmetatable({}, { __mode = "v" }), 0
local function young() made = made + 1; local new = { id = made }; alive[made] = new; return new end
local function survivors()
  for i = 1, 150 do local _ = { i }; if i % 50 == 0 then collectgarbage("step") end end
  local n = 0
  for id, object in pairs(alive) do n = n + (object.id == id and 1 or 0) end
  return n .. " of " .. made
end
pcall(collectgarbage, "generational")
local function cell() local v; return function(new) if new then v = new end return v end end
local assigned, debugged, joined = cell(), cell(), cell()
local function closing()
  local v
  local get = function() return v end
  collectgarbage(); collectgarbage()
  v = young()
  return get
end
local closed = closing()
assigned(young())
debug.setupvalue(debugged, 1, young())
;(function() local fresh = cell(); fresh(young()); debug.upvaluejoin(joined, 1, fresh, 1) end)()
survivors()
print(survivors(), closed().id, assigned().id, debugged().id, joined().id) --> 4 of 4	1	2	3	4
