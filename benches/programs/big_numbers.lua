-- Arbitrary-precision integers as arrays of limbs behind operator metamethods.
local TERMS = 3600
local BASE = 10000000

local Big = {}

local function big(n)
  local limbs = {}
  repeat
    limbs[#limbs + 1] = n % BASE
    n = math.floor(n / BASE)
  until n == 0
  return setmetatable(limbs, Big)
end

function Big.__add(a, b)
  local sum, carry = {}, 0
  for i = 1, math.max(#a, #b) do
    local limb = (a[i] or 0) + (b[i] or 0) + carry
    if limb >= BASE then sum[i], carry = limb - BASE, 1 else sum[i], carry = limb, 0 end
  end
  if carry > 0 then sum[#sum + 1] = carry end
  return setmetatable(sum, Big)
end

function Big.__mul(a, b)
  if type(b) == "number" then b = big(b) end
  local product = {}
  for i = 1, #a + #b do product[i] = 0 end
  for j = 1, #b do
    local carry = 0
    for i = 1, #a do
      local limb = product[i + j - 1] + a[i] * b[j] + carry
      carry = math.floor(limb / BASE)
      product[i + j - 1] = limb - carry * BASE
    end
    product[j + #a] = carry
  end
  while #product > 1 and product[#product] == 0 do product[#product] = nil end
  return setmetatable(product, Big)
end

function Big.__lt(a, b)
  if #a ~= #b then return #a < #b end
  for i = #a, 1, -1 do
    if a[i] ~= b[i] then return a[i] < b[i] end
  end
  return false
end

function Big.__tostring(a)
  local parts = { string.format("%d", a[#a]) }
  for i = #a - 1, 1, -1 do parts[#parts + 1] = string.format("%07d", a[i]) end
  return table.concat(parts)
end

local factorial = big(1)
for n = 2, TERMS do factorial = factorial * n end
local a, b = big(0), big(1)
for _ = 1, TERMS * 4 do a, b = b, a + b end
local square = factorial * factorial
print(#tostring(square), tostring(square):sub(1, 20), tostring(a):sub(-20), a < factorial)
