-- Arithmetic, comparison, length and concatenation through metamethods.
local ROUNDS = 1000000

local Money = {}
local function money(cents) return setmetatable({ cents = cents }, Money) end
function Money.__add(a, b) return money(a.cents + b.cents) end
function Money.__sub(a, b) return money(a.cents - b.cents) end
function Money.__mul(a, factor) return money(a.cents * factor) end
function Money.__unm(a) return money(-a.cents) end
function Money.__mod(a, b) return a.cents % b end
function Money.__div(a, b) return a.cents / b.cents end
function Money.__eq(a, b) return a.cents == b.cents end
function Money.__lt(a, b) return a.cents < b.cents end
function Money.__le(a, b) return a.cents <= b.cents end
function Money.__concat(a, b) return a.cents > b.cents and a or b end

local balance, price, ceiling, events = money(0), money(199), money(100000), 0
for i = 1, ROUNDS do
  balance = balance + price * (i % 5)
  if ceiling < balance then balance = -(ceiling - balance) end
  if balance == price or balance <= price then events = events + 1 end
  if balance / ceiling > 0.5 then events = events + (balance .. price) % 3 end
end
print(balance.cents, events)
