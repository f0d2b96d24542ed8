-- A change to an ancestor reaches every site, key and descendant that relied on it.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local Root = class()
local Middle = class(Root)
local left, right = setmetatable({}, class(Middle)), setmetatable({ own = 1 }, class(class(Middle)))
Root.a, Root.b = "a", "b"
local function all() return left.a .. left.b .. right.a .. right.b .. Middle.a end
for _ = 1, 200 do all() end
Middle.a = "A"
print(all()) --> AbAbA
for _ = 1, 200 do all() end
Middle.b = "B"
print(all()) --> ABABA
