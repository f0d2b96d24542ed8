-- Two emulators for one stack code: a chain of comparisons, and a table of handler functions.
local LIMIT = 9000

local PUSH, LOAD, STORE, ADD, MUL, MOD, LESS, JUMP, JUMPZERO, HALT = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10

local function assemble(items)
  local code, labels = {}, {}
  for _, item in ipairs(items) do
    if type(item) == "string" then labels[item] = #code + 1 else code[#code + 1] = { op = item[1], arg = item[2] } end
  end
  for _, instruction in ipairs(code) do instruction.arg = labels[instruction.arg] or instruction.arg end
  return code
end

-- Counts the primes below LIMIT by trial division.
local code = assemble {
  { PUSH, 2 }, { STORE, 0 }, { PUSH, 0 }, { STORE, 2 },
  "candidate", { LOAD, 0 }, { PUSH, LIMIT }, { LESS }, { JUMPZERO, "done" }, { PUSH, 2 }, { STORE, 1 },
  "divisor", { LOAD, 0 }, { LOAD, 1 }, { LOAD, 1 }, { MUL }, { LESS }, { JUMPZERO, "divide" },
  { LOAD, 2 }, { PUSH, 1 }, { ADD }, { STORE, 2 }, { JUMP, "next" },
  "divide", { LOAD, 0 }, { LOAD, 1 }, { MOD }, { JUMPZERO, "next" },
  { LOAD, 1 }, { PUSH, 1 }, { ADD }, { STORE, 1 }, { JUMP, "divisor" },
  "next", { LOAD, 0 }, { PUSH, 1 }, { ADD }, { STORE, 0 }, { JUMP, "candidate" },
  "done", { HALT },
}

local function runInline()
  local stack, top, memory, pc = {}, 0, {}, 1
  while true do
    local instruction = code[pc]
    local op = instruction.op
    pc = pc + 1
    if op == PUSH then top = top + 1; stack[top] = instruction.arg
    elseif op == LOAD then top = top + 1; stack[top] = memory[instruction.arg]
    elseif op == STORE then memory[instruction.arg] = stack[top]; top = top - 1
    elseif op == ADD then top = top - 1; stack[top] = stack[top] + stack[top + 1]
    elseif op == MUL then top = top - 1; stack[top] = stack[top] * stack[top + 1]
    elseif op == MOD then top = top - 1; stack[top] = stack[top] % stack[top + 1]
    elseif op == LESS then top = top - 1; stack[top] = stack[top] < stack[top + 1] and 1 or 0
    elseif op == JUMP then pc = instruction.arg
    elseif op == JUMPZERO then
      if stack[top] == 0 then pc = instruction.arg end
      top = top - 1
    else return memory[2] end
  end
end

local Machine = {}
function Machine:push(value) self.stack[#self.stack + 1] = value end
function Machine:pop() return table.remove(self.stack) end
local handlers = {
  [PUSH] = function(m, arg) m:push(arg) end,
  [LOAD] = function(m, arg) m:push(m.memory[arg]) end,
  [STORE] = function(m, arg) m.memory[arg] = m:pop() end,
  [ADD] = function(m) m:push(m:pop() + m:pop()) end,
  [MUL] = function(m) m:push(m:pop() * m:pop()) end,
  [MOD] = function(m) local b = m:pop(); m:push(m:pop() % b) end,
  [LESS] = function(m) local b = m:pop(); m:push(m:pop() < b and 1 or 0) end,
  [JUMP] = function(m, arg) m.pc = arg end,
  [JUMPZERO] = function(m, arg) if m:pop() == 0 then m.pc = arg end end,
  [HALT] = function(m) m.halted = true end,
}

local function runHandlers()
  local m = setmetatable({ stack = {}, memory = {}, pc = 1 }, { __index = Machine })
  while not m.halted do
    local instruction = code[m.pc]
    m.pc = m.pc + 1
    handlers[instruction.op](m, instruction.arg)
  end
  return m.memory[2]
end

print(runInline(), runInline(), runHandlers())
