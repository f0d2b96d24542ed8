-- __eq runs only for two distinct tables or two distinct userdata, and gives a boolean.
local calls = 0
local mt = { __eq = function(a, b) calls = calls + 1; return a.id == b.id and "yes" or nil end }
local a, b, c = setmetatable({ id = 1 }, mt), setmetatable({ id = 1 }, mt), { id = 2 }
print(a == b, a ~= b, a == c, c ~= a, calls) --> true	false	false	true	4
print(a == a, a == 1, a == nil, a == io.stdout, rawequal(a, b), ({ [a] = 1 })[b], calls)
--> true	false	false	false	false	nil	4
