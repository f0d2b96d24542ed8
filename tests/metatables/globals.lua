-- Globals obey the metatable of their environment.
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
setmetatable(_G, {
  __index = function(_, name) error("undeclared " .. name, 0) end,
  __newindex = function(t, name, value) rawset(t, name, value * 2) end,
})
fails(function() return nothing end) --> undeclared nothing
doubled = 4
print(doubled) --> 8
doubled = 4
print(doubled) --> 4
