-- Loads many nested records that all stay alive, then indexes, groups and deep-copies them.
-- bench: allocation-heavy
local ORDERS = 60000

local cities = { "Accra", "Bergen", "Cusco", "Dhaka", "Essen", "Fukuoka", "Graz" }

local function deepcopy(value)
  if type(value) ~= "table" then return value end
  local copy = {}
  for k, v in pairs(value) do copy[k] = deepcopy(v) end
  return copy
end

local orders = {}
for id = 1, ORDERS do
  local order = {}
  order.id = id
  order.customer = { name = "customer " .. id % 5000, city = cities[id % #cities + 1] }
  order.lines = {}
  for line = 1, id % 4 + 1 do
    table.insert(order.lines, { sku = (id * 31 + line) % 977, quantity = line, cents = id % 900 + 99 })
  end
  if id % 10 == 0 then order.note = "deliver before " .. id % 24 .. ":00" end
  orders[#orders + 1] = order
end

local byCustomer = {}
for _, order in ipairs(orders) do
  local name = order.customer.name
  byCustomer[name] = byCustomer[name] or {}
  table.insert(byCustomer[name], order)
end

for i, order in ipairs(orders) do
  local revised = deepcopy(order)
  revised.revision = 2
  revised.lines[1].quantity = revised.lines[1].quantity + 1
  orders[i] = revised
end

local revenue = {}
for _, order in ipairs(orders) do
  for _, line in ipairs(order.lines) do
    local city = order.customer.city
    revenue[city] = (revenue[city] or 0) + line.quantity * line.cents
  end
end
for _, city in ipairs(cities) do print(city, revenue[city]) end
print(#byCustomer["customer 17"])
