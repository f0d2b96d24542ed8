-- insert appends, or shifts items up to make room.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local t = {}
table.insert(t, "b"); table.insert(t, 1, "a"); table.insert(t, 3, "d"); table.insert(t, 3, "c"); table.insert(t, nil)
print(table.concat(t), #t)        --> abcd	4
try "table.insert({ 1 }, 3, 'x')" --> t:1: bad argument #2 to 'insert' (position out of bounds)
try "table.insert({ 1 }, 0, 'x')" --> t:1: bad argument #2 to 'insert' (position out of bounds)
try "table.insert({})"            --> t:1: wrong number of arguments to 'insert'
try "table.insert({}, 1, 2, 3)"   --> t:1: wrong number of arguments to 'insert'
try "table.insert(nil, 1)"        --> t:1: bad argument #1 to 'insert' (table expected, got nil)
