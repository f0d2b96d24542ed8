-- Gravity between a dozen bodies, by leapfrog steps: float arithmetic on fields.
local STEPS = 30000
local sqrt = math.sqrt

local bodies = { { x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0, mass = 1000 } }
for i = 1, 11 do
  local radius = 4 + 3 * i
  local side = i % 2 == 0 and 1 or -1
  bodies[#bodies + 1] = {
    x = side * radius, y = 0, z = i / 10,
    vx = 0, vy = side * sqrt(1000 / radius), vz = 0.01,
    mass = 0.001 * i,
  }
end

local function step(dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = b.x - a.x, b.y - a.y, b.z - a.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      local onA, onB = pull * b.mass, pull * a.mass
      a.vx, a.vy, a.vz = a.vx + dx * onA, a.vy + dy * onA, a.vz + dz * onA
      b.vx, b.vy, b.vz = b.vx - dx * onB, b.vy - dy * onB, b.vz - dz * onB
    end
  end
  for _, body in ipairs(bodies) do
    body.x = body.x + body.vx * dt
    body.y = body.y + body.vy * dt
    body.z = body.z + body.vz * dt
  end
end

local function kineticEnergy()
  local total = 0
  for _, b in ipairs(bodies) do total = total + b.mass * (b.vx ^ 2 + b.vy ^ 2 + b.vz ^ 2) / 2 end
  return total
end

print(string.format("%.6f", kineticEnergy()))
for _ = 1, STEPS do step(0.001) end
print(string.format("%.6f %.4f", kineticEnergy(), bodies[5].x))
