-- A small language: a character-level scanner, a precedence-climbing parser and an evaluator that
-- walks a tree of node objects.
local ROUNDS = 30

local Node = {}
Node.__index = Node
function Node:extend()
  local subclass = setmetatable({}, self)
  subclass.__index = subclass
  return subclass
end
function Node:make(fields) return setmetatable(fields, self) end
function Node:test(scope) return self:eval(scope) ~= 0 end

local Number, Name, Operation = Node:extend(), Node:extend(), Node:extend()
local Assign, Block, If, While = Node:extend(), Node:extend(), Node:extend(), Node:extend()
function Number:eval() return self.value end
function Name:eval(scope) return scope[self.name] or 0 end
function Operation:eval(scope) return self:apply(self.left:eval(scope), self.right:eval(scope)) end
function Assign:eval(scope) scope[self.name] = self.value:eval(scope) end
function Block:eval(scope) for i = 1, #self do self[i]:eval(scope) end end
function While:eval(scope) while self.condition:test(scope) do self.body:eval(scope) end end
function If:eval(scope)
  if self.condition:test(scope) then self.yes:eval(scope) elseif self.no then self.no:eval(scope) end
end

local operators = {}
local function operator(symbol, precedence, apply)
  local cls = Operation:extend()
  cls.precedence, cls.apply = precedence, apply
  operators[symbol] = cls
end
operator("<", 1, function(_, a, b) return a < b and 1 or 0 end)
operator(">", 1, function(_, a, b) return a > b and 1 or 0 end)
operator("+", 2, function(_, a, b) return a + b end)
operator("-", 2, function(_, a, b) return a - b end)
operator("*", 3, function(_, a, b) return a * b end)
operator("/", 3, function(_, a, b) return math.floor(a / b) end)
operator("%", 3, function(_, a, b) return a % b end)

local function scan(source)
  local tokens, position = {}, 1
  while position <= #source do
    local c = source:sub(position, position)
    local start = position
    position = position + 1
    if c >= "0" and c <= "9" then
      while source:sub(position, position):match("%d") do position = position + 1 end
      tokens[#tokens + 1] = { kind = "number", value = tonumber(source:sub(start, position - 1)) }
    elseif c:match("%a") then
      while source:sub(position, position):match("%w") do position = position + 1 end
      local word = source:sub(start, position - 1)
      local reserved = word == "if" or word == "else" or word == "while"
      tokens[#tokens + 1] = { kind = reserved and word or "name", value = word }
    elseif c ~= " " and c ~= "\n" then
      tokens[#tokens + 1] = { kind = c }
    end
  end
  tokens[#tokens + 1] = { kind = "}" }
  return tokens
end

local Parser = Node:extend()
function Parser:peek() return self.tokens[self.at] end
function Parser:accept(kind)
  local token = self:peek()
  if token.kind == kind then
    self.at = self.at + 1
    return token
  end
end
function Parser:expect(kind) return self:accept(kind) or error("expected " .. kind) end
function Parser:primary()
  if self:accept("(") then
    local inner = self:expression(0)
    self:expect(")")
    return inner
  end
  local number = self:accept("number")
  if number then return Number:make { value = number.value } end
  return Name:make { name = self:expect("name").value }
end
function Parser:expression(floor)
  local left = self:primary()
  while true do
    local cls = operators[self:peek().kind]
    if not cls or cls.precedence <= floor then return left end
    self.at = self.at + 1
    left = cls:make { left = left, right = self:expression(cls.precedence) }
  end
end
function Parser:block()
  local block = Block:make {}
  while not self:accept("}") do block[#block + 1] = self:statement() end
  return block
end
function Parser:statement()
  if self:accept("{") then return self:block() end
  if self:accept("while") then return While:make { condition = self:expression(0), body = self:statement() } end
  if self:accept("if") then
    local node = If:make { condition = self:expression(0), yes = self:statement() }
    if self:accept("else") then node.no = self:statement() end
    return node
  end
  local name = self:expect("name").value
  self:expect("=")
  local value = self:expression(0)
  self:expect(";")
  return Assign:make { name = name, value = value }
end

local program = [[
n = 1;
while n < 40 {
  x = n + seed;
  while x > 1 {
    if x % 2 { x = 3 * x + 1; } else { x = x / 2; }
    steps = steps + 1;
  }
  a = n * 91 + seed; b = 1001;
  while b { t = a % b; a = b; b = t; }
  total = (total * 3 + a) % 65521;
  n = n + 1;
}
]]

local steps, total = 0, 0
for round = 1, ROUNDS do
  local tree = Parser:make { tokens = scan(program:rep(8)), at = 1 }:block()
  local scope = { seed = round * 17 }
  tree:eval(scope)
  steps, total = steps + scope.steps, total + scope.total
end
print(steps, total)
