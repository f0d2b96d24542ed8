-- Parser combinators and lazy iterators: closures calling closures, and closures made in bulk.
local ROUNDS = 120

local function satisfy(test)
  return function(text, at)
    local byte = text:byte(at)
    if byte and test(byte) then return at + 1, byte end
  end
end
local function char(c)
  local wanted = c:byte()
  return satisfy(function(byte) return byte == wanted end)
end
local function pure(value) return function(_, at) return at, value end end
local function bind(parser, continue)
  return function(text, at)
    local rest, value = parser(text, at)
    if rest then return continue(value)(text, rest) end
  end
end
local function either(first, second)
  return function(text, at)
    local rest, value = first(text, at)
    if rest then return rest, value end
    return second(text, at)
  end
end
local function chain(operand, operator, combine)
  local function more(left)
    return either(
      bind(operator, function() return bind(operand, function(right) return more(combine(left, right)) end) end),
      pure(left))
  end
  return bind(operand, more)
end

local sum
local digit = bind(satisfy(function(b) return b >= 48 and b <= 57 end), function(b) return pure(b - 48) end)
local number = chain(digit, pure(), function(a, b) return a * 10 + b end)
local group = bind(char "(", function()
  return bind(sum, function(value) return bind(char ")", function() return pure(value) end) end)
end)
local product = chain(either(number, group), char "*", function(a, b) return a * b % 10007 end)
sum = chain(product, char "+", function(a, b) return (a + b) % 10007 end)

local function range(n)
  local i = 0
  return function()
    i = i + 1
    if i <= n then return i end
  end
end
local function map(source, f)
  return function()
    local value = source()
    if value ~= nil then return f(value) end
  end
end
local function filter(source, keep)
  return function()
    for value in source do if keep(value) then return value end end
  end
end

local total = 0
for round = 1, ROUNDS do
  local sources = map(filter(range(150), function(n) return n % 3 ~= 0 end), function(n)
    return "(" .. n .. "+17)*(3+" .. round .. "*(42+" .. n * round .. "))+1000"
  end)
  for source in sources do
    local _, value = sum(source, 1)
    total = total + value
  end
end
print(total)
