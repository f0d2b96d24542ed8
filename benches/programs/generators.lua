-- Coroutines as generators: a filter pipeline, permutations, and a recursive tree walk.
local ROUNDS = 8
local wrap, yield = coroutine.wrap, coroutine.yield

local function naturals(from)
  return wrap(function()
    for n = from, math.huge do yield(n) end
  end)
end

local function without(factor, source)
  return wrap(function()
    for n in source do
      if n % factor ~= 0 then yield(n) end
    end
  end)
end

local function permutations(items)
  local function arrange(n)
    if n <= 1 then return yield(items) end
    for i = 1, n do
      items[n], items[i] = items[i], items[n]
      arrange(n - 1)
      items[n], items[i] = items[i], items[n]
    end
  end
  return wrap(function() arrange(#items) end)
end

local function build(low, high)
  if low > high then return nil end
  local middle = math.floor((low + high) / 2)
  return { value = middle, left = build(low, middle - 1), right = build(middle + 1, high) }
end

local function walk(node)
  if node then
    walk(node.left)
    yield(node.value)
    walk(node.right)
  end
end

local tree = build(1, 100000)
for round = 1, ROUNDS do
  local source, last = naturals(2), 0
  for _ = 1, 40 do source = without(source(), source) end
  for _ = 1, 5000 + round do last = source() end
  local rising = 0
  for order in permutations { 1, 2, 3, 4, 5, 6, 7, 8 } do
    if order[1] < order[2] and order[2] < order[3] then rising = rising + 1 end
  end
  local sum = 0
  for value in wrap(function() walk(tree) end) do sum = sum + value end
  print(last, rising, sum)
end
