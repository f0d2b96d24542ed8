-- Objects made of closures over private state, with no metatables: accounts, and observers on them.
-- bench: allocation-heavy
local DAYS = 12

local function newAccount(opening)
  local balance, listeners = opening, {}
  local self = {}
  local function notify(amount)
    for i = 1, #listeners do listeners[i](amount, balance) end
  end
  function self.balance() return balance end
  function self.watch(listener) listeners[#listeners + 1] = listener end
  function self.deposit(amount)
    balance = balance + amount
    notify(amount)
  end
  function self.withdraw(amount)
    if amount > balance then return false end
    balance = balance - amount
    notify(-amount)
    return true
  end
  return self
end

local function newSavings(opening, fee)
  local self = newAccount(opening)
  local withdraw = self.withdraw
  function self.withdraw(amount) return withdraw(amount + fee) end
  return self
end

local accounts, alerts, refused, seed = {}, 0, 0, 11
local COUNT = 20000
local function open(i)
  local account = i % 3 == 0 and newSavings(500, 2) or newAccount(300)
  local threshold = i % 200
  account.watch(function(_, balance) if balance < threshold then alerts = alerts + 1 end end)
  accounts[i] = account
end
for i = 1, COUNT do open(i) end
for day = 1, DAYS do
  for i = day % 4 + 1, COUNT, 4 do open(i) end
  for i = 1, COUNT do
    seed = seed * 16807 % 2147483647
    local amount = seed % 250
    if accounts[i].withdraw(amount) then accounts[seed % COUNT + 1].deposit(amount) else refused = refused + 1 end
  end
end
local total = 0
for _, account in ipairs(accounts) do total = total + account.balance() end
print(total, alerts, refused)
