-- A reader gives the chunk in pieces, up to nil or an empty string.
local function reader(...) local pieces = { ... }; return function() return table.remove(pieces, 1) end end
print(load(reader("ret", "urn 1", "0 .. [", "[a]", "]", "", "ignored"))()) --> 10a
print(load(("return 'byte by byte' -- end"):gmatch("."))()) --> byte by byte
print(load(reader("x =")))                                  --> nil	(load):1: unexpected symbol near <eof>
print(select(2, load(reader({}))):match("reader function must return a string"))
--> reader function must return a string
print(load(function() error("broken", 0) end) == nil) --> true
