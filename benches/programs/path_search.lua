-- A* and breadth-first searches over a grid of cell objects, with a binary heap class.
local SEARCHES = 40
local SIZE = 120

local seed = 7
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local Heap = {}
Heap.__index = Heap

function Heap.new()
  return setmetatable({ items = {}, count = 0 }, Heap)
end

function Heap:push(item)
  self.count = self.count + 1
  local items, at = self.items, self.count
  items[at] = item
  while at > 1 do
    local parent = math.floor(at / 2)
    if items[parent].score <= items[at].score then break end
    items[parent], items[at] = items[at], items[parent]
    at = parent
  end
end

function Heap:pop()
  local items = self.items
  local top = items[1]
  items[1] = items[self.count]
  items[self.count] = nil
  self.count = self.count - 1
  local at = 1
  while at * 2 <= self.count do
    local child = at * 2
    if child < self.count and items[child + 1].score < items[child].score then child = child + 1 end
    if items[at].score <= items[child].score then break end
    items[child], items[at] = items[at], items[child]
    at = child
  end
  return top
end

local Grid = {}
Grid.__index = Grid
local directions = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }

function Grid.new(size)
  local rows = {}
  for y = 1, size do
    rows[y] = {}
    for x = 1, size do rows[y][x] = { x = x, y = y, wall = random(6) == 1, cost = random(3) } end
  end
  return setmetatable({ rows = rows }, Grid)
end

function Grid:at(x, y) return self.rows[y] and self.rows[y][x] end

function Grid:neighbours(cell)
  local found = {}
  for _, d in ipairs(directions) do
    local other = self:at(cell.x + d[1], cell.y + d[2])
    if other and not other.wall then table.insert(found, other) end
  end
  return found
end

local function astar(grid, start, goal)
  local open, best, closed = Heap.new(), { [start] = 0 }, {}
  open:push { cell = start, score = 0 }
  while open.count > 0 do
    local cell = open:pop().cell
    if cell == goal then return best[cell] end
    if not closed[cell] then
      closed[cell] = true
      for _, other in ipairs(grid:neighbours(cell)) do
        local cost = best[cell] + other.cost
        if cost < (best[other] or math.huge) then
          best[other] = cost
          open:push { cell = other, score = cost + math.abs(other.x - goal.x) + math.abs(other.y - goal.y) }
        end
      end
    end
  end
  return -1
end

local function flood(grid, start, mark)
  local queue, first = { start }, 1
  start.mark = mark
  while queue[first] do
    for _, other in ipairs(grid:neighbours(queue[first])) do
      if other.mark ~= mark then
        other.mark = mark
        queue[#queue + 1] = other
      end
    end
    first = first + 1
  end
  return #queue
end

local grid, cost, reached = Grid.new(SIZE), 0, 0
for search = 1, SEARCHES do
  local start = grid:at(random(SIZE), random(SIZE))
  cost = cost + astar(grid, start, grid:at(random(SIZE), random(SIZE)))
  if search % 4 == 0 then reached = reached + flood(grid, start, search) end
end
print(cost, reached)
