-- Values that branch, or build tables themselves, land under the right keys.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local function make(n)
  return { big = n > 5, name = n == 0 and "zero" or nil, sum = ({ x = n, y = 1 }).y + n, n < 0 or n, last = n and n }
end
for i = 1, 200 do make(i) end
print(dump(make(0)))  --> {1=0 big=false last=0 name=zero sum=1}
print(dump(make(-1))) --> {1=true big=false last=-1 sum=0}
