-- Writes that end in a `__newindex` function: a change-tracking proxy, setters, and rawset.
local ROUNDS = 1800000

local state, changes = { x = 0, y = 0 }, 0
local tracked = setmetatable({}, {
  __newindex = function(_, key, value)
    if state[key] ~= value then changes = changes + 1 end
    state[key] = value
  end,
})

local setters = {}
function setters:percent(value) self.fraction = value / 100 end
local Gauge = {
  __newindex = function(self, key, value)
    local setter = setters[key]
    if setter then setter(self, value) else rawset(self, key, value) end
  end,
}
local gauge = setmetatable({ fraction = 0 }, Gauge)

for i = 1, ROUNDS do
  tracked.x = i
  tracked.y = i % 2 == 0 and state.y or i
  tracked[i % 4 + 1] = i
  gauge.percent = i % 100 + 0.5
  gauge.note = i
  gauge.note = nil
end
print(changes, state.y, gauge.fraction)
