-- String methods follow the string table and the string metatable.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function call(s) return (s:upper()) end
local mt = getmetatable("")
probe(call, "a") --> A
string.upper = string.reverse
probe(call, "ab") --> ba
mt.__index = setmetatable({}, { __index = { upper = string.len } })
probe(call, "abc") --> 3
mt.__index = function(s) return function() return s .. "!" end end
probe(call, "abc") --> abc!
debug.setmetatable("", { __index = { upper = string.byte, gsub = string.gsub } })
probe(call, "a") --> 97
getmetatable("").__index.upper = nil
fails(call, "a") --> attempt to call a nil value (method 'upper')
