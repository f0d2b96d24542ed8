-- An error in a callback passes through the library function unchanged.
local object = {}
local function raise() error(object) end
local function same(...) return select(2, pcall(...)) == object end
print(same(table.sort, { 1, 2, 3 }, raise), same(string.gsub, "a", ".", raise)) --> true	true
print(same(tostring, setmetatable({}, { __tostring = raise })), same(table.unpack, setmetatable({}, { __len = raise })))
--> true	true
