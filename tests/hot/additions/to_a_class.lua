-- A site that has added a key to plain tables invalidates look-ups when it adds it to a class.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function addSize(t) t.size = "near" end
for _ = 1, 200 do addSize(setmetatable({ tag = 1 }, { __index = {} })) end
local middle = setmetatable({ tag = 1 }, { __index = { size = "far" } })
local object = setmetatable({}, { __index = middle })
local function get() return object.size end
probe(get) --> far
addSize(middle)
probe(get) --> near
