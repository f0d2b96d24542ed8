-- Each object may have a metatable of its own, and a dead one's place may be reused.
local classes, wrong = { { id = 1 }, { pad = 0, id = 2 }, {} }, 0
local function get(t) return t.id end
for i = 1, 240 do
  local class = classes[i // 7 % 3 + 1]
  if get(setmetatable({}, { __index = class })) ~= rawget(class, "id") then wrong = wrong + 1 end
  if i % 7 == 6 then collectgarbage() end
end
print(wrong) --> 0
