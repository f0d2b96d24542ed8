-- Hot loops call whatever `pairs`, `ipairs` and `next` now name.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  for _ in ipairs(t) do n = n + 10 end
  for _ in next, t do n = n + 100 end
  return n
end
local t = { 1, x = 2 }
probe(count, t) --> 212
pairs, ipairs = ipairs, pairs
probe(count, t) --> 221
next = function() end
probe(count, t) --> 21
