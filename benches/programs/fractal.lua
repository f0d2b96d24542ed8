-- Escape times of a Julia set and a Monte Carlo integral: float arithmetic on locals.
local SIZE = 720

local histogram = {}
for shade = 0, 7 do histogram[shade] = 0 end
for row = 0, SIZE - 1 do
  for column = 0, SIZE - 1 do
    local x, y = 3 * column / SIZE - 1.5, 2 * row / SIZE - 1
    local steps = 0
    while steps < 120 and x * x + y * y <= 4.0 do
      x, y = x * x - y * y - 0.8, 2 * x * y + 0.156
      steps = steps + 1
    end
    local shade = steps % 8
    histogram[shade] = histogram[shade] + 1
  end
end
print(table.concat(histogram, " ", 0, 7))

local seed, inside, samples = 1, 0, SIZE * 2000
for _ = 1, samples do
  seed = seed * 16807 % 2147483647
  local x = seed / 2147483647
  seed = seed * 16807 % 2147483647
  local y = seed / 2147483647
  if x * x + y * y < 1 then inside = inside + 1 end
end
print(string.format("%.5f", 4 * inside / samples))
