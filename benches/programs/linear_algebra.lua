-- Dense matrices as tables of rows: a product, Gaussian elimination and power iteration.
local N = 220

local function matrix(entry)
  local rows = {}
  for i = 1, N do
    rows[i] = {}
    for j = 1, N do rows[i][j] = entry(i, j) end
  end
  return rows
end

local function multiply(a, b)
  return matrix(function(i, j)
    local sum, row = 0, a[i]
    for k = 1, N do sum = sum + row[k] * b[k][j] end
    return sum
  end)
end

local function logDeterminant(m)
  local result = 0
  for column = 1, N do
    local best = column
    for i = column + 1, N do
      if math.abs(m[i][column]) > math.abs(m[best][column]) then best = i end
    end
    m[column], m[best] = m[best], m[column]
    result = result + math.log(math.abs(m[column][column]))
    for i = column + 1, N do
      local factor = m[i][column] / m[column][column]
      for j = column, N do m[i][j] = m[i][j] - factor * m[column][j] end
    end
  end
  return result
end

local function kernel(i, j) return 1 / (i + j - 1 + (i - j) * (i - j)) end

local function largestEigenvalue()
  local vector, norm = {}, 0
  for i = 1, N do vector[i] = 1 end
  for _ = 1, 40 do
    local image = {}
    norm = 0
    for i = 1, N do
      local sum = 0
      for j = 1, N do sum = sum + kernel(i, j) * vector[j] end
      image[i] = sum
      norm = norm + sum * sum
    end
    norm = math.sqrt(norm)
    for i = 1, N do vector[i] = image[i] / norm end
  end
  return norm
end

local a = matrix(function(i, j) return i == j and 10.5 or (i * j % 17 - 8) / 50 end)
print(("%.5f"):format(logDeterminant(multiply(a, matrix(function(i, j) return a[j][i] end)))))
print(("%.8f"):format(largestEigenvalue()))
