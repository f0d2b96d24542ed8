-- A member is still found after its class has been rebuilt around it.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
for i = 1, 20 do Root["early" .. i] = i end
Root.member = "member"
local object, wrong = setmetatable({}, class(Root)), 0
local function check() if object.member ~= "member" then wrong = wrong + 1 end end
for _ = 1, 200 do check() end
for i = 1, 20 do Root["early" .. i] = nil; check() end
for i = 1, 200 do Root["late" .. i], Root[i], Root[-i] = i, i, i; check() end
for i = 1, 200 do Root["late" .. i] = nil; Root[{}] = i; check() end
print(wrong) --> 0
