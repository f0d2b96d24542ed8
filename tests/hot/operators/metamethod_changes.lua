-- An operator follows its metamethod as that is replaced, removed or swapped.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local mt = { __add = function() return "first" end }
local v = setmetatable({}, mt)
local function add(a, b) return a + b end
probe(add, v, 1) --> first
mt.__add = function() return "second" end
probe(add, v, 1) --> second
mt.__add = rawequal
probe(add, v, v) --> true
mt.__add = nil
probe(add, v, setmetatable({}, { __add = function() return "right" end })) --> right
fails(add, v, 1) --> attempt to perform arithmetic on a table value (local 'a')
setmetatable(v, { __add = function() return "swapped" end })
probe(add, v, 1) --> swapped
