-- A function gets all the captures, and its result is used literally.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(("a=1 b=2"):gsub("(%w)=(%w)", function(k, v) return v .. "%1" .. k end)) --> 1%1a 2%1b	2
print(("abc"):gsub(".", function(c) if c ~= "b" then return c:byte() end end)) --> 97b99	3
print(("ab cd"):gsub("%a+", function(word) return (word:gsub(".", function(c) return c:rep(2) end)) end))
--> aabb ccdd	2
try "('a'):gsub('a', function() return true end)" --> t:1: invalid replacement value (a boolean)
