-- Concatenation works from the right, joining runs of strings and numbers first.
-- test: no-reference 5.4: 5.4.4 reads a freed stack when __concat makes the stack grow
local function name(v) return type(v) == "table" and "v" or math.type(v) or v end
local v = setmetatable({}, { __concat = function(a, b) return "[" .. name(a) .. "," .. name(b) .. "]" end })
print("a" .. "b" .. v .. "c" .. "d") --> ab[v,cd]
print(1 .. v, v .. 2.5, v .. 1 .. 2) --> [integer,v]	[v,float]	[v,12]
print(v .. v .. v, "" .. v)          --> [v,[v,v]]	[,v]
