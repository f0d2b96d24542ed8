-- A function at the end of a chain gets the table that owns it, not the first one.
local last = setmetatable({ name = "last" }, { __index = function(self, key) return rawget(self, "name") .. "." .. key end })
local first = setmetatable({ name = "first" }, { __index = setmetatable({}, { __index = last }) })
print(first.field) --> last.field
