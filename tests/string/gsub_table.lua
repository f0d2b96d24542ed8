-- A table is indexed by the first capture; nil and false keep the match.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(("$a $b $c $d"):gsub("%$(%w)", { a = "A", b = 2, c = false })) --> A 2 $c $d	4
print(("abc"):gsub("().", { "1st", [3] = "3rd" })) --> 1stb3rd	3
print(("ab"):gsub(".", setmetatable({}, { __index = function(_, k) return k:upper() end }))) --> AB	2
try "('a'):gsub('a', { a = {} })"                  --> t:1: invalid replacement value (a table)
