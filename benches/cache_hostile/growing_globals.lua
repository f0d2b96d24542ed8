-- Code whose `_ENV` falls back to `_G` runs while new globals keep appearing in both.
local ROUNDS = 200000

LIMIT, STEP = 1000, 7
function clamp(n) return n % LIMIT end

local environment = setmetatable({ total = 0 }, { __index = _G })
local work = load([[
  local seed = ...
  for i = 1, 8 do
    if type(seed) == "number" and not undefined then total = clamp(total + math.abs(seed - i) * STEP) end
  end
]], "=plugin", "t", environment)

for i = 1, ROUNDS do
  local target = i % 4 == 0 and environment or _G
  target["global" .. i] = i
  work(i)
end
print(environment.total, global1, environment.global4)
