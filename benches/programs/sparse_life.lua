-- Life on an unbounded board, and memoised Collatz lengths: maps with scattered integer keys.
local GENERATIONS = 1400
local ROW = 65536

local offsets = { -ROW - 1, -ROW, -ROW + 1, -1, 1, ROW - 1, ROW, ROW + 1 }

local function advance(alive)
  local neighbours = {}
  for cell in pairs(alive) do
    for i = 1, 8 do
      local other = cell + offsets[i]
      neighbours[other] = (neighbours[other] or 0) + 1
    end
  end
  local born, population = {}, 0
  for cell, count in pairs(neighbours) do
    if count == 3 or (count == 2 and alive[cell]) then
      born[cell] = true
      population = population + 1
    end
  end
  return born, population
end

local board, population = {}, 0
for _, origin in ipairs { 3000 * ROW + 3000, 3040 * ROW + 3075 } do
  for _, cell in ipairs { 1, 2, ROW, ROW + 1, 2 * ROW + 1 } do board[origin + cell] = true end
end
for _ = 1, GENERATIONS do board, population = advance(board) end
print(population)

local lengths = { [1] = 1 }
local function collatz(n)
  local known = lengths[n]
  if known then return known end
  known = 1 + collatz(n % 2 == 0 and math.floor(n / 2) or 3 * n + 1)
  lengths[n] = known
  return known
end
local longest = 1
for n = 1, GENERATIONS * 150 do
  if collatz(n) > lengths[longest] then longest = n end
end
print(longest, lengths[longest])
