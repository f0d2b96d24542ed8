-- A game loop over entities six classes deep, with mixins, callable classes, a spatial hash and
-- entities that are spawned and removed every frame.
local FRAMES = 700

Class = {}
Class.__index = Class
function Class:init() end
function Class:derive(...)
  local cls = { __call = Class.__call, super = self }
  cls.__index = cls
  for _, mixin in ipairs { ... } do
    for name, method in pairs(mixin) do cls[name] = method end
  end
  return setmetatable(cls, self)
end
function Class:__call(...)
  local instance = setmetatable({}, self)
  instance:init(...)
  return instance
end
function Class:is(cls)
  local current = getmetatable(self)
  while current and current ~= cls do current = getmetatable(current) end
  return current ~= nil
end

local Mortal = {}
function Mortal:hurt(amount)
  self.health = self.health - amount
  if self.health <= 0 then self.dead = true end
end

Entity = Class:derive()
Entity.radius = 4
function Entity:init(x, y) self.x, self.y, self.age = x, y, 0 end
function Entity:update() self.age = self.age + 1 end
function Entity:cell() return math.floor(self.x / 32) * 64 + math.floor(self.y / 32) end
function Entity:touches(other)
  local dx, dy, reach = self.x - other.x, self.y - other.y, self.radius + other.radius
  return dx * dx + dy * dy < reach * reach
end
function Entity:collide() end

Mover = Entity:derive()
Mover.speed = 1
function Mover:init(x, y, dx, dy)
  Mover.super.init(self, x, y)
  self.dx, self.dy = dx, dy
end
function Mover:update(world)
  Mover.super.update(self, world)
  self.x = (self.x + self.dx * self.speed) % world.size
  self.y = (self.y + self.dy * self.speed) % world.size
end

Spark = Mover:derive()
Spark.lifetime = 12
function Spark:update(world)
  Spark.super.update(self, world)
  if self.age > self.lifetime then self.dead = true end
end

Actor = Mover:derive(Mortal)
Actor.health = 30

Bullet = Spark:derive()
Bullet.speed, Bullet.lifetime, Bullet.radius = 5, 40, 1
function Bullet:collide(other, world)
  if self.age > 3 and not self.dead and other:is(Actor) then
    other:hurt(1)
    self.dead = true
    world.hits = world.hits + 1
    for i = -1, 1 do world:add(Spark(self.x, self.y, i, -self.dy)) end
  end
end

Gunner = Actor:derive()
Gunner.reload = 20
function Gunner:update(world)
  Gunner.super.update(self, world)
  if self.age % self.reload == 0 then world:add(Bullet(self.x, self.y, self.dy, -self.dx)) end
end

Boss = Gunner:derive()
Boss.reload, Boss.health, Boss.radius = 7, 200, 9

World = Class:derive()
function World:init(size) self.size, self.entities, self.hits = size, {}, 0 end
function World:add(entity) table.insert(self.entities, entity) end
function World:frame()
  local cells = {}
  for i = #self.entities, 1, -1 do
    local entity = self.entities[i]
    entity:update(self)
    local key = entity:cell()
    cells[key] = cells[key] or {}
    for _, other in ipairs(cells[key]) do
      if entity:touches(other) then
        entity:collide(other, self)
        other:collide(entity, self)
      end
    end
    table.insert(cells[key], entity)
    if entity.dead then table.remove(self.entities, i) end
  end
end

local world, kinds = World(800), { Actor, Gunner, Gunner, Mover, Boss }
for i = 1, 200 do world:add(kinds[i % 5 + 1](i * 37 % 800, i * 91 % 800, (i % 7 - 3) / 2, (i % 4 - 1.5) / 2)) end
for _ = 1, FRAMES do world:frame() end
print(#world.entities, world.hits)
