-- table.sort on numbers, on strings, and on records with comparators.
local COUNT = 55000

local seed = 77
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n
end

local staff = {}
for id = 1, COUNT do
  staff[id] = { id = id, team = random(40), salary = random(90000) + 0.5, name = "n" .. random(1000000) }
end

local function fingerprint()
  local sum = 0
  for i = 1, #staff, 11 do sum = (sum * 33 + staff[i].id) % 1000003 end
  return sum
end

local function by(field)
  return function(a, b)
    if a[field] == b[field] then return a.id < b.id end
    return a[field] < b[field]
  end
end

table.sort(staff, by "name")
print(fingerprint())
table.sort(staff, function(a, b)
  if a.team ~= b.team then return a.team < b.team end
  if a.salary ~= b.salary then return a.salary > b.salary end
  return a.id < b.id
end)
print(fingerprint())

local salaries, names, ids = {}, {}, {}
for i, person in ipairs(staff) do salaries[i], names[i], ids[i] = person.salary, person.name, person.id end
table.sort(salaries)
table.sort(names)
table.sort(ids, function(a, b) return a > b end)
print(salaries[1000], names[1000], ids[1000])

local medians = 0
for _ = 1, COUNT / 2 do
  local hand = {}
  for i = 1, 7 do hand[i] = random(52) end
  table.sort(hand)
  medians = medians + hand[4]
end
print(medians)
