-- An ordered map on an AVL tree: recursive inserts and deletes, look-ups and range sums.
local OPERATIONS = 120000

local function height(node) return node and node.height or 0 end

local function refresh(node)
  node.height = 1 + math.max(height(node.left), height(node.right))
  return node
end

local function rotate(node, down, up)
  local pivot = node[up]
  node[up] = pivot[down]
  pivot[down] = refresh(node)
  return refresh(pivot)
end

local function rebalance(node)
  local lean = height(node.left) - height(node.right)
  if lean > 1 then
    if height(node.left.left) < height(node.left.right) then node.left = rotate(node.left, "left", "right") end
    return rotate(node, "right", "left")
  elseif lean < -1 then
    if height(node.right.right) < height(node.right.left) then node.right = rotate(node.right, "right", "left") end
    return rotate(node, "left", "right")
  end
  return refresh(node)
end

local function insert(node, key, value)
  if not node then return { key = key, value = value, height = 1 } end
  if key < node.key then
    node.left = insert(node.left, key, value)
  elseif key > node.key then
    node.right = insert(node.right, key, value)
  else
    node.value = value
  end
  return rebalance(node)
end

local function delete(node, key)
  if not node then return nil end
  if key < node.key then
    node.left = delete(node.left, key)
  elseif key > node.key then
    node.right = delete(node.right, key)
  elseif not node.left or not node.right then
    return node.left or node.right
  else
    local successor = node.right
    while successor.left do successor = successor.left end
    node.key, node.value = successor.key, successor.value
    node.right = delete(node.right, successor.key)
  end
  return rebalance(node)
end

local function find(node, key)
  while node and node.key ~= key do
    if key < node.key then node = node.left else node = node.right end
  end
  return node and node.value
end

local function rangeSum(node, low, high)
  if not node then return 0 end
  if node.key < low then return rangeSum(node.right, low, high) end
  if node.key > high then return rangeSum(node.left, low, high) end
  return node.value + rangeSum(node.left, low, high) + rangeSum(node.right, low, high)
end

local root, seed, hits, sum = nil, 99, 0, 0
for step = 1, OPERATIONS do
  seed = seed * 48271 % 2147483647
  local key = seed % 50000
  if step % 3 == 0 then root = delete(root, key) else root = insert(root, key, step % 100) end
  if find(root, key * 7 % 50000) then hits = hits + 1 end
  if step % 16 == 0 then sum = sum + rangeSum(root, key, key + 100) end
end
print(height(root), hits, sum)
