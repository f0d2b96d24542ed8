-- Only ^ and .. group to the right.
print(2 ^ 3 ^ 2, 100 - 10 - 1, 64 / 4 / 2, 100 // 7 // 2, 256 >> 2 >> 1) --> 512.0	89	8.0	7	32
local mt = {}
local function node(text) return setmetatable({ text }, mt) end
function mt.__concat(a, b) return node("(" .. a[1] .. b[1] .. ")") end
print((node "a" .. node "b" .. node "c")[1]) --> (a(bc))
