-- Builds and drops complete binary trees while one large tree stays alive.
-- bench: allocation-heavy
local ROUNDS = 16

local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function count(tree)
  local left, right = tree[1], tree[2]
  if not left then return 1 end
  return 1 + count(left) + count(right)
end

local elder = grow(17)
for depth = 5, 14, 3 do
  local nodes = 0
  for _ = 1, ROUNDS * 2 ^ (14 - depth) do nodes = nodes + count(grow(depth)) end
  print(depth, nodes)
end
print(count(elder))
