-- Each comment at the start of a line begins a workload, whose size is n.

-- operator chain
assert(load("local a = 1 return " .. ("a + "):rep(n) .. "a"))()

-- long string and comment
assert(load("--[[" .. ("a comment ]\n"):rep(n) .. "]] return [[" .. ("some text ]\n"):rep(n) .. "]]"))()

-- constants
local items = {}
for i = 1, n do items[i] = i + 0.5 end
assert(#assert(load("return {" .. table.concat(items, ",") .. "}"))() == n)

-- labels
local items = {}
for i = 1, n // 40 do items[i] = ("do goto a%d ::a%d:: end"):format(i, i):rep(4, " ") end
assert(load(table.concat(items, "\n")))()

-- functions
assert(load("local t = {} " .. ("t[#t + 1] = function() return t end "):rep(n // 10)))()

-- linked list
local head
for _ = 1, n do head = { next = head } end
collectgarbage()

-- ephemeron chain
local weak, keys = setmetatable({}, { __mode = "k" }), {}
for i = 1, n do keys[i] = {} end
for i = n - 1, 1, -1 do weak[keys[i]] = keys[i + 1] end
local first = keys[1]
keys = nil
collectgarbage()
assert(weak[first])

-- finalizers
local metatable = { __gc = function() end }
local kept = {}
for i = 1, n do kept[i] = setmetatable({}, metatable) setmetatable({}, metatable) end

-- key churn
local map = {}
for i = 1, n // 4 do map[-i] = true end
for i = 1, n do map[-i - n // 4], map[-i] = true, nil end

-- churn beside an array
local mixed = {}
for i = 1, n do mixed[i] = i end
for i = 1, n do mixed[-i] = true mixed[-i] = nil end

-- queue
local queue, first = {}, 1
for last = 1, n do
  queue[last] = last
  if last % 4 > 0 then queue[first], first = nil, first + 1 end
end

-- draining with next
local set = {}
for i = 1, n do set[-i] = true end
while next(set) do set[next(set)] = nil end

-- integer keys with a stride
local map = {}
for i = 1, n do map[i << 32] = true end

-- float keys with a stride
local map = {}
for i = 1, n do map[i * 2 ^ 70] = true end

-- string keys with a prefix
local map, prefix = {}, ("p"):rep(60)
for i = 1, n do map[prefix .. i] = true end

-- a class for each object
local base, objects = { size = 1 }, {}
for i = 1, n // 4 do
  objects[i] = setmetatable({}, { __index = base })
  for _ = 1, 5 do assert(objects[i].size) end
end

-- coroutines
local threads = {}
local function body() coroutine.yield() end
for i = 1, n do threads[i] = coroutine.wrap(body) threads[i]() end

-- deep recursion with garbage
local function descend(depth) if depth > 0 then descend(#{ depth, {} } and depth - 1) end end
descend(n // 8)

-- text
local text = ("some words, "):rep(n // 2)
for _ in text:gsub("%s+", "_"):gmatch("%a+") do end

-- sorting
local list = {}
for i = 1, n do list[i] = math.min(i, n - i) end
table.sort(list)
