-- An __index function shared by many objects gets the one in hand, until it memoises.
local calls = 0
local mt = { __index = function(self, key) calls = calls + 1; if self.keep then self[key] = self.id end; return self.id end }
local function get(t) return t.lazy end
local sum = 0
for id = 1, 200 do sum = sum + get(setmetatable({ id = id, keep = false }, mt)) end
local memo = setmetatable({ id = 7, keep = true }, mt)
print(sum, get(memo), get(memo), calls) --> 20100	7	7	201
