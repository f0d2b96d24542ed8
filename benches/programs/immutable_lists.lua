-- Persistent lists and a leftist heap in functional style: a flood of small, short-lived cells.
-- bench: allocation-heavy
local LENGTH = 40000

local function cons(head, tail) return { head = head, tail = tail } end

local function fold(f, accumulator, list)
  if list == nil then return accumulator end
  return fold(f, f(accumulator, list.head), list.tail)
end

local function reverse(list) return fold(function(rest, x) return cons(x, rest) end, nil, list) end
local function map(f, list) return reverse(fold(function(rest, x) return cons(f(x), rest) end, nil, list)) end
local function filter(keep, list)
  return reverse(fold(function(rest, x) return keep(x) and cons(x, rest) or rest end, nil, list))
end

local function rank(heap) return heap and heap.rank or 0 end
local function merge(a, b)
  if not a or not b then return a or b end
  if b.value < a.value then a, b = b, a end
  local left, right = a.left, merge(a.right, b)
  if rank(left) < rank(right) then left, right = right, left end
  return { value = a.value, rank = rank(right) + 1, left = left, right = right }
end

local function sorted(list)
  local heap = fold(function(h, x) return merge(h, { value = x, rank = 1 }) end, nil, list)
  local result
  while heap do result, heap = cons(heap.value, result), merge(heap.left, heap.right) end
  return reverse(result)
end

local numbers
for i = 1, LENGTH do numbers = cons(i, numbers) end
for round = 1, 2 do
  local mixed = map(function(x) return (x * 7919 + round) % 100003 end, numbers)
  local odd = filter(function(x) return x % 3 ~= 0 end, mixed)
  print(fold(function(sum, x) return (sum * 3 + x) % 1000003 end, 0, sorted(odd)))
end
