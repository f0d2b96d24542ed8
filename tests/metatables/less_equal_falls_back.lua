-- Without __le, `a <= b` is `not (b < a)`.
local mt = { __lt = function(a, b) return a.n < b.n end }
local one, two = setmetatable({ n = 1 }, mt), setmetatable({ n = 2 }, mt)
print(one <= two, two <= one, one <= one, one >= two) --> true	false	true	false
mt.__le = function() return nil end
print(one <= two) --> false
