-- A builtin called with a spread list sees how many arguments there really are.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function kind(...) return (type(...)) end
local function biggest(...) return (math.max(...)) end
local function append(...) table.insert(...) end
hot(kind, 1); hot(biggest, 1, 2); hot(append, {}, 1)
print(kind(nil), kind("", 1), biggest(3), biggest(1, 2, 9)) --> nil	string	3	9
fails(kind)                                                 --> bad argument #1 to 'type' (value expected)
fails(append, {})                                           --> wrong number of arguments to 'insert'
local t = { "b" }
append(t, 1, "a")
print(table.concat(t)) --> ab
