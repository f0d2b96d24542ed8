-- Reads that end in an `__index` function: computed properties, methods behind a function, defaults.
local ROUNDS = 2600000

local methods, getters = {}, {}
function methods:scaled(factor) return self.width * factor end
function getters:area() return self.width * self.height end

local box = setmetatable({ width = 3, height = 4 }, {
  __index = function(self, key)
    local getter = getters[key]
    if getter then return getter(self) end
    return methods[key]
  end,
})
local sparse = setmetatable({ 5, 6 }, { __index = function() return 0 end })
local settings = { margin = 2 }
local view = setmetatable({}, { __index = function(_, key) return settings[key] end })

local total = 0
for i = 1, ROUNDS do total = total + box.area + box:scaled(2) + sparse[i % 8] + view.margin end
print(total)
