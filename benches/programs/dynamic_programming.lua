-- Edit distance, longest common subsequence and a knapsack, on 0-based tables of tables.
local LENGTH = 1200

local function strand(seed)
  local letters = {}
  for i = 1, LENGTH do
    seed = seed * 16807 % 2147483647
    letters[i] = ("acgt"):sub(seed % 4 + 1, seed % 4 + 1)
  end
  return table.concat(letters)
end

function editDistance(a, b)
  local d = {}
  for i = 0, #a do d[i] = { [0] = i } end
  for j = 0, #b do d[0][j] = j end
  for i = 1, #a do
    for j = 1, #b do
      local cost = a:byte(i) == b:byte(j) and 0 or 1
      d[i][j] = math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + cost)
    end
  end
  return d[#a][#b]
end

function commonLength(a, b)
  local above = {}
  for j = 0, #b do above[j] = 0 end
  for i = 1, #a do
    local row, letter = { [0] = 0 }, a:sub(i, i)
    for j = 1, #b do
      if letter == b:sub(j, j) then row[j] = above[j - 1] + 1 else row[j] = math.max(above[j], row[j - 1]) end
    end
    above = row
  end
  return above[#b]
end

function knapsack(items, capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for _, item in ipairs(items) do
    for room = capacity, item.weight, -1 do
      local value = best[room - item.weight] + item.value
      if value > best[room] then best[room] = value end
    end
  end
  return best[capacity]
end

local items = {}
for i = 1, 300 do items[i] = { weight = i * 53 % 97 + 5, value = i * 71 % 199 } end
print(editDistance(strand(1), strand(2)), commonLength(strand(3), strand(4)), knapsack(items, LENGTH * 10))
