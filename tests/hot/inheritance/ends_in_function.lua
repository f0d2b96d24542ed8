-- A function at the end of a chain is called every time, with the table that owns it.
local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end
local calls, tail = 0, {}
local Root = class(tail)
function tail.__index(owner, key) calls = calls + 1; return owner == Root and key .. calls end
local object = setmetatable({}, class(Root))
local function get() return object.n end
for _ = 1, 200 do get() end
print(get()) --> n201
tail.__index = function() return "replaced" end
print(get()) --> replaced
Root.n = "stored"
print(get()) --> stored
Root.n, tail.__index = nil, { n = "table" }
print(get(), calls) --> table	201
