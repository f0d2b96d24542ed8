-- A finite-domain constraint solver (propagation, a trail and backtracking) on queens and magic
-- squares. Classes use the `Base:new(object)` prototype idiom.
local QUEENS = 9

local Object = {}
function Object:new(o)
  o = o or {}
  self.__index = self
  return setmetatable(o, self)
end

local Variable = Object:new()
function Variable:contains(value) return self.allowed[value] == true end
function Variable:isFixed() return self.size == 1 end
function Variable:min()
  for value = self.low, self.high do if self:contains(value) then return value end end
end
function Variable:max()
  for value = self.high, self.low, -1 do if self:contains(value) then return value end end
end
function Variable:remove(value)
  if not self:contains(value) then return true end
  if self:isFixed() then return false end
  self.allowed[value] = false
  self.size = self.size - 1
  self.solver:record(self, value)
  for _, constraint in ipairs(self.watchers) do constraint:schedule() end
  return true
end
function Variable:narrow(low, high)
  for value = self.low, self.high do
    if (value < low or value > high) and not self:remove(value) then return false end
  end
  return true
end

local Constraint = Object:new { queued = false }
function Constraint:post(solver)
  self.solver = solver
  for _, variable in ipairs(self:variables()) do table.insert(variable.watchers, self) end
end
function Constraint:schedule()
  if not self.queued then
    self.queued = true
    table.insert(self.solver.agenda, self)
  end
end

local Binary = Constraint:new { offset = 0 }
function Binary:variables() return { self.left, self.right } end
function Binary:propagate()
  return self:revise(self.left, self.right, self.offset) and self:revise(self.right, self.left, -self.offset)
end

local Different = Binary:new()
function Different:revise(from, to, offset)
  return not from:isFixed() or to:remove(from:min() + offset)
end

local Less = Binary:new()
function Less:propagate()
  return self.left:narrow(self.left.low, self.right:max() - 1)
    and self.right:narrow(self.left:min() + 1, self.right.high)
end

local Sum = Constraint:new()
function Sum:variables() return self.terms end
function Sum:propagate()
  local least, most = 0, 0
  for _, term in ipairs(self.terms) do least, most = least + term:min(), most + term:max() end
  for _, term in ipairs(self.terms) do
    if not term:narrow(self.total - most + term:max(), self.total - least + term:min()) then return false end
  end
  return true
end

local Solver = Object:new { nodes = 0, solutions = 0 }
function Solver.create() return Solver:new { variables = {}, agenda = {}, trail = {} } end
function Solver:variable(low, high)
  local variable = Variable:new { solver = self, low = low, high = high, size = high - low + 1, allowed = {}, watchers = {} }
  for value = low, high do variable.allowed[value] = true end
  table.insert(self.variables, variable)
  return variable
end
function Solver:record(variable, value) table.insert(self.trail, { variable, value }) end
function Solver:undo(mark)
  while #self.trail > mark do
    local entry = table.remove(self.trail)
    entry[1].allowed[entry[2]] = true
    entry[1].size = entry[1].size + 1
  end
end
function Solver:settle()
  local consistent = true
  while #self.agenda > 0 do
    local constraint = table.remove(self.agenda)
    constraint.queued = false
    consistent = consistent and constraint:propagate()
  end
  return consistent
end
function Solver:search()
  self.nodes = self.nodes + 1
  local choice
  for _, variable in ipairs(self.variables) do
    if not variable:isFixed() and (not choice or variable.size < choice.size) then choice = variable end
  end
  if not choice then
    self.solutions = self.solutions + 1
    return
  end
  for value = choice.low, choice.high do
    if choice:contains(value) then
      local mark = #self.trail
      choice:narrow(value, value)
      if self:settle() then self:search() end
      self:undo(mark)
    end
  end
end

local function queens(n)
  local solver, rows = Solver.create(), {}
  for i = 1, n do rows[i] = solver:variable(1, n) end
  for i = 1, n do
    for j = i + 1, n do
      for _, offset in ipairs { 0, j - i, i - j } do
        Different:new { left = rows[i], right = rows[j], offset = offset }:post(solver)
      end
    end
  end
  return solver
end

local function magicSquare()
  local solver, cells = Solver.create(), {}
  for i = 1, 9 do
    cells[i] = solver:variable(1, 9)
    for j = 1, i - 1 do Different:new { left = cells[j], right = cells[i] }:post(solver) end
  end
  for _, line in ipairs { { 1, 1 }, { 4, 1 }, { 7, 1 }, { 1, 3 }, { 2, 3 }, { 3, 3 }, { 1, 4 }, { 3, 2 } } do
    local at, step = line[1], line[2]
    Sum:new { total = 15, terms = { cells[at], cells[at + step], cells[at + 2 * step] } }:post(solver)
  end
  Less:new { left = cells[1], right = cells[9] }:post(solver)
  return solver
end

local board = queens(QUEENS)
board:search()
print("queens", board.solutions, board.nodes)
local found = 0
for _ = 1, 20 do
  local square = magicSquare()
  square:search()
  found = found + square.solutions
end
print("magic squares", found)
