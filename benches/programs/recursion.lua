-- Plain recursion through global and local functions: calls, returns and little else.
function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end

local function takeuchi(x, y, z)
  if y >= x then return z end
  return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
end

moves = 0
function hanoi(disks, from, to, spare)
  if disks > 0 then
    hanoi(disks - 1, from, spare, to)
    moves = moves + 1
    hanoi(disks - 1, spare, to, from)
  end
end

print(fibonacci(33))
print(ackermann(3, 9))
print(takeuchi(24, 16, 8))
hanoi(20, "a", "b", "c")
print(moves)
