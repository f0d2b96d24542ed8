-- Sieves over large arrays of booleans and integers: primes, then Euler's totient.
local LIMIT = 1700000

local function primesUpTo(limit)
  local isPrime, primes = {}, {}
  for n = 2, limit do isPrime[n] = true end
  for n = 2, limit do
    if isPrime[n] then
      primes[#primes + 1] = n
      for multiple = n * n, limit, n do isPrime[multiple] = false end
    end
  end
  return primes
end

local function totientSum(limit)
  local phi, sum = {}, 0
  for n = 1, limit do phi[n] = n end
  for n = 2, limit do
    if phi[n] == n then
      for multiple = n, limit, n do phi[multiple] = phi[multiple] / n * (n - 1) end
    end
    sum = sum + phi[n]
  end
  return sum
end

for round = 1, 4 do
  local primes, twins = primesUpTo(LIMIT + round * 1000), 0
  for i = 2, #primes do
    if primes[i] - primes[i - 1] == 2 then twins = twins + 1 end
  end
  print(#primes, twins)
end
print(string.format("%.0f", totientSum(LIMIT)))
