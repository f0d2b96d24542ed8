-- A hot pairs loop notices __pairs.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local mt = {}
local t = setmetatable({ 1, 2, x = 3 }, mt)
local function sum(t) local total = 0; for _, v in pairs(t) do total = total + v end; return total end
probe(sum, t) --> 6
mt.__pairs = function() return ipairs { 10, 20 } end
probe(sum, t) --> 30
mt.__pairs = function() return next, { y = 7 } end
probe(sum, t) --> 7
mt.__pairs = nil
probe(sum, t) --> 6
