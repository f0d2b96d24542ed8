-- A backtracking Sudoku solver written as a quick script: everything is a global.
ROUNDS = 30

function box(r, c)
  return math.floor((r - 1) / 3) * 3 + math.floor((c - 1) / 3) + 1
end

function mark(r, c, digit, used)
  rows[r][digit] = used
  columns[c][digit] = used
  boxes[box(r, c)][digit] = used
  grid[r][c] = used and digit or 0
end

function candidates(r, c)
  local found, b = {}, box(r, c)
  for digit = 1, 9 do
    if not (rows[r][digit] or columns[c][digit] or boxes[b][digit]) then found[#found + 1] = digit end
  end
  return found
end

function solve()
  guesses = guesses + 1
  local best, bestRow, bestColumn
  for r = 1, 9 do
    for c = 1, 9 do
      if grid[r][c] == 0 then
        local options = candidates(r, c)
        if best == nil or #options < #best then best, bestRow, bestColumn = options, r, c end
      end
    end
  end
  if best == nil then
    solutions = solutions + 1
    return
  end
  for _, digit in ipairs(best) do
    if solutions < 100 then
      mark(bestRow, bestColumn, digit, true)
      solve()
      mark(bestRow, bestColumn, digit, nil)
    end
  end
end

seed, guesses = 12, 0
for round = 1, ROUNDS do
  grid, rows, columns, boxes, solutions = {}, {}, {}, {}, 0
  for i = 1, 9 do grid[i], rows[i], columns[i], boxes[i] = {}, {}, {}, {} end
  for r = 1, 9 do
    for c = 1, 9 do
      seed = seed * 16807 % 2147483647
      grid[r][c] = 0
      if seed % 100 < 33 then mark(r, c, (r * 3 + math.floor((r - 1) / 3) + c + round) % 9 + 1, true) end
    end
  end
  solve()
  print(round, solutions, guesses)
end
