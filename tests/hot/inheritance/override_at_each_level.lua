-- An override is seen at whichever level it is added, and so is its removal.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local levels = { class() }
for depth = 2, 8 do levels[depth] = class(levels[depth - 1]) end
levels[9] = setmetatable({}, levels[8])
local log = {}
local function call() return (levels[9]:name()) end
local function note() log[#log + 1] = call(); for _ = 1, 100 do assert(call() == log[#log]) end end
for depth = 1, 9 do levels[depth].name = function() return depth end; note() end
for depth = 9, 2, -1 do levels[depth].name = nil; note() end
print(table.concat(log, " ")) --> 1 2 3 4 5 6 7 8 9 8 7 6 5 4 3 2 1
