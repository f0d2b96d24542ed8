-- One site serves large tables that hold the key at different places, or not at all.
local tables = {}
for n = 1, 4 do
  tables[n] = {}
  for i = 1, 80 do
    tables[n]["k" .. i] = -1
    if i == n * 25 then tables[n].wanted = n end
  end
end
local sum = 0
for i = 1, 400 do sum = sum + (tables[i % 4 + 1].wanted or 10) end
print(sum) --> 1600
