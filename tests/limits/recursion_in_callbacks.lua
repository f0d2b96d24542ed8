-- Runaway recursion through a library function is an error.
local function overflows(f) return (select(2, pcall(f)):match("stack overflow")) end
local function substitute() return (("a"):gsub(".", substitute)) end
local function sort() table.sort({ 1, 2 }, sort) end
local function join() return table.concat(setmetatable({}, { __index = join }), "", 1, 1) end
local function format() return ("%s"):format(setmetatable({}, { __tostring = format })) end
print(overflows(substitute), overflows(sort), overflows(join), overflows(format))
--> stack overflow	stack overflow	stack overflow	stack overflow
