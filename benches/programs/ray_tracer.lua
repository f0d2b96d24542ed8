-- A ray tracer whose vectors use operator metamethods, so every step makes a temporary.
local SIZE = 160

local Vector = {}
Vector.__index = Vector
local function vec(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector.__add(a, b) return vec(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vec(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__unm(a) return vec(-a.x, -a.y, -a.z) end
function Vector.__mul(a, b)
  if type(a) == "number" then return vec(a * b.x, a * b.y, a * b.z) end
  if type(b) == "number" then return vec(a.x * b, a.y * b, a.z * b) end
  return vec(a.x * b.x, a.y * b.y, a.z * b.z)
end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return self * (1 / math.sqrt(self:dot(self))) end

local Shape = { shine = 0.3 }
function Shape:colourAt() return self.colour end

local Sphere = setmetatable({}, { __index = Shape })
function Sphere:normalAt(point) return (point - self.centre):unit() end
function Sphere:intersect(ray)
  local toCentre = self.centre - ray.origin
  local along = toCentre:dot(ray.direction)
  local gap = self.radius * self.radius - toCentre:dot(toCentre) + along * along
  if along > 0 and gap > 0 then return along - math.sqrt(gap) end
end

local Floor = setmetatable({ shine = 0.1 }, { __index = Shape })
function Floor:normalAt() return vec(0, 1, 0) end
function Floor:intersect(ray)
  if ray.direction.y < 0 then return -ray.origin.y / ray.direction.y end
end
function Floor:colourAt(point)
  return (math.floor(point.x) + math.floor(point.z)) % 2 == 0 and vec(1, 1, 1) or vec(0.2, 0.2, 0.2)
end

local scene = { setmetatable({}, { __index = Floor }) }
for i = 1, 5 do
  local sphere = { centre = vec(i * 1.7 - 5, 0.8, 5 + i % 2 * 2), radius = 0.8, colour = vec(i / 5, 0.5, 1 - i / 5) }
  table.insert(scene, setmetatable(sphere, { __index = Sphere }))
end
local lights = { vec(-5, 8, 0), vec(6, 5, 2) }

local function nearest(ray)
  local best, hit = math.huge, nil
  for _, shape in ipairs(scene) do
    local distance = shape:intersect(ray)
    if distance and distance > 1e-6 and distance < best then best, hit = distance, shape end
  end
  return hit, best
end

local function trace(ray, depth)
  local shape, distance = nearest(ray)
  if not shape then return vec(0.3, 0.4, 0.6) end
  local point = ray.origin + ray.direction * distance
  local normal, colour = shape:normalAt(point), vec(0, 0, 0)
  for _, light in ipairs(lights) do
    local toLight = (light - point):unit()
    if not nearest { origin = point, direction = toLight } then
      colour = colour + 0.5 * math.max(0, normal:dot(toLight)) * shape:colourAt(point)
    end
  end
  if depth < 3 then
    local bounce = ray.direction + -normal * (2 * normal:dot(ray.direction))
    colour = colour + trace({ origin = point, direction = bounce }, depth + 1) * shape.shine
  end
  return colour
end

local total = vec(0, 0, 0)
for y = 1, SIZE do
  for x = 1, SIZE do
    local direction = vec(x / SIZE - 0.503, 0.401 - y / SIZE, 0.8):unit()
    total = total + trace({ origin = vec(0, 1.5, 0), direction = direction }, 1)
  end
end
print(string.format("%.2f %.2f %.2f", total.x, total.y, total.z))
