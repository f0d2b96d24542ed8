-- Strongly connected components, union-find and ranking, with every per-node fact in a side table
-- keyed by the node object.
local ROUNDS = 14
local NODES = 12000

local seed = 31
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local nodes = {}
for id = 1, NODES do nodes[id] = { id = id, edges = {} } end
for id, node in ipairs(nodes) do
  local base = id - (id - 1) % 300 - 1
  for _ = 1, random(3) do table.insert(node.edges, nodes[base + random(300)]) end
end

local function stronglyConnected()
  local index, low, onStack, stack, counter, components = {}, {}, {}, {}, 0, 0
  local function visit(node)
    counter = counter + 1
    index[node], low[node], onStack[node] = counter, counter, true
    table.insert(stack, node)
    for _, target in ipairs(node.edges) do
      if not index[target] then
        visit(target)
        low[node] = math.min(low[node], low[target])
      elseif onStack[target] then
        low[node] = math.min(low[node], index[target])
      end
    end
    if low[node] == index[node] then
      components = components + 1
      repeat
        local member = table.remove(stack)
        onStack[member] = nil
      until member == node
    end
  end
  for _, node in ipairs(nodes) do if not index[node] then visit(node) end end
  return components
end

local function islands()
  local parent, count = setmetatable({}, { __mode = "k" }), #nodes
  local function root(node)
    if not parent[node] then return node end
    parent[node] = root(parent[node])
    return parent[node]
  end
  for _, node in ipairs(nodes) do
    for _, target in ipairs(node.edges) do
      local a, b = root(node), root(target)
      if a ~= b then parent[a], count = b, count - 1 end
    end
  end
  return count
end

local function bestRank()
  local rank = {}
  for _, node in ipairs(nodes) do rank[node] = 1 end
  for _ = 1, 5 do
    local updated = {}
    for _, node in ipairs(nodes) do
      local share = 0.85 * (rank[node] or 0.15) / #node.edges
      for _, target in ipairs(node.edges) do updated[target] = (updated[target] or 0.15) + share end
    end
    rank = updated
  end
  local best = 0
  for _, value in pairs(rank) do best = math.max(best, value) end
  return best
end

for _ = 1, ROUNDS do
  print(stronglyConnected(), islands(), ("%.5f"):format(bestRank()))
  for _ = 1, 200 do table.insert(nodes[random(NODES)].edges, nodes[random(20)]) end
end
