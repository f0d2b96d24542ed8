-- A key set to nil is gone, and clearing keys during a traversal is allowed.
local function keys(t)
  local out = {}
  for k in pairs(t) do out[#out + 1] = tostring(k) end
  table.sort(out)
  return table.concat(out, " ")
end
local bag = {"one", "two", name = 1, off = false, [0] = 1, [-3] = 1, [1.5] = 1, [true] = 1}
print(keys(bag))                                              --> -3 0 1 1.5 2 name off true
bag.name, bag[2], bag[1.5], bag.never = nil; print(keys(bag)) --> -3 0 1 off true
bag.name = "back"; rawset(bag, true, nil); print(keys(bag), keys{gone = nil, nil}) --> -3 0 1 name off
local crowd, visits = {}, 0
for i = 1, 60 do crowd[i], crowd["s" .. i], crowd[{}] = i, i, i end
for k, v in pairs(crowd) do
  visits = visits + 1
  crowd[k] = v % 2 == 0 and -v or nil
  if visits % 45 == 0 then collectgarbage() end
end
local left = 0
for k in next, crowd do left = left + 1; crowd[k] = nil end
print(visits, left, next(crowd)) --> 180	90	nil
-- A cleared key counts as absent for __index and __newindex.
setmetatable(bag, {__index = function() return "fallback" end, __newindex = function(_, k) print("new", k) end})
bag.name = nil; print(bag.name, bag.off); bag.name = 1
--> fallback	false
--> new	name
print(pcall(next, {}, "stranger")) --> false	invalid key to 'next'
