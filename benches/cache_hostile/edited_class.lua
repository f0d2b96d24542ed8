-- A class is edited between calls: a method replaced, an override added and removed, a parent swapped.
local ROUNDS = 2600000

local Light, Heavy = { bonus = 1 }, { bonus = 5 }
local link = { __index = Light }
local Base = setmetatable({}, link)
Base.__index = Base
local Derived = setmetatable({}, Base)
Derived.__index = Derived

local function single(self) return self.value end
local function double(self) return self.value * 2 end
local function negated(self) return -self.value end

local object, total = setmetatable({ value = 3 }, Derived), 0
for i = 1, ROUNDS do
  Base.score = i % 2 == 0 and single or double
  total = total + object:score()
  Derived.score = negated
  total = total + object:score()
  Derived.score = nil
  link.__index = i % 3 == 0 and Heavy or Light
  total = total + object:score() + object.bonus
end
print(total)
