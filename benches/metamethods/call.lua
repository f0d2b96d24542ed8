-- Tables called through `__call`: a counter, a memoised function and a bound method.
local ROUNDS = 3500000

local counter = setmetatable({ count = 0 }, {
  __call = function(self, step)
    self.count = self.count + step
    return self.count
  end,
})

local square = setmetatable({}, {
  __call = function(cache, n)
    local known = cache[n]
    if not known then
      known = n * n
      cache[n] = known
    end
    return known
  end,
})

local Bound = { __call = function(self, a, b) return self.method(self.receiver, a, b) end }
local blend = setmetatable({ receiver = { weight = 3 }, method = function(o, a, b) return a * o.weight + b end }, Bound)

local total = 0
for i = 1, ROUNDS do total = (total + blend(counter(2), square(i % 100 + 1))) % 1000003 end
print(total, counter.count)
