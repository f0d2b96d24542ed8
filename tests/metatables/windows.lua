-- Windows inherit their defaults from a prototype, by a function or by a table.
local prototype = { width = 100, height = 50 }
local mt = { __index = function(_, key) return prototype[key] end }
local window = setmetatable({ height = 20 }, mt)
print(window.width, window.height) --> 100	20
mt.__index, prototype.width = prototype, 120
print(window.width, window.height) --> 120	20
