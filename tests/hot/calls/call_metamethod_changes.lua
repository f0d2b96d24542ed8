-- A callable table follows its __call.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local mt = { __call = function(_, x) return x + 1 end }
local f = setmetatable({}, mt)
local function call() return (f(1)) end
probe(call) --> 2
mt.__call = function(...) return select("#", ...) end
probe(call) --> 2
mt.__call = type
probe(call) --> table
mt.__call = nil
fails(call) --> attempt to call a table value (upvalue 'f')
