-- Quicksort, merge sort and pancake flipping written in Lua: integer indexing, compares and swaps.
local COUNT = 180000

local function shuffled(n, seed)
  local items = {}
  for i = 1, n do
    seed = seed * 16807 % 2147483647
    items[i] = seed % 1000000
  end
  return items
end

local function quicksort(a, low, high)
  while low < high do
    local pivot, i, j = a[math.floor((low + high) / 2)], low, high
    repeat
      while a[i] < pivot do i = i + 1 end
      while a[j] > pivot do j = j - 1 end
      if i <= j then
        a[i], a[j] = a[j], a[i]
        i, j = i + 1, j - 1
      end
    until i > j
    quicksort(a, low, j)
    low = i
  end
end

local function mergesort(a)
  local b, width, n = {}, 1, #a
  while width < n do
    for left = 1, n, 2 * width do
      local middle, right = math.min(left + width, n + 1), math.min(left + 2 * width, n + 1)
      local i, j = left, middle
      for k = left, right - 1 do
        if i < middle and (j >= right or a[i] <= a[j]) then
          b[k] = a[i]
          i = i + 1
        else
          b[k] = a[j]
          j = j + 1
        end
      end
    end
    a, b, width = b, a, width * 2
  end
  return a
end

local function mostFlips(n)
  local order, stack, most = {}, {}, 0
  for i = 1, n do order[i] = i end
  local function try(k)
    if k == 1 then
      for i = 1, n do stack[i] = order[i] end
      local flips = 0
      while stack[1] ~= 1 do
        local i, j = 1, stack[1]
        while i < j do
          stack[i], stack[j] = stack[j], stack[i]
          i = i + 1
          j = j - 1
        end
        flips = flips + 1
      end
      if flips > most then most = flips end
      return
    end
    for i = 1, k do
      order[i], order[k] = order[k], order[i]
      try(k - 1)
      order[i], order[k] = order[k], order[i]
    end
  end
  try(n)
  return most
end

local first = shuffled(COUNT, 1)
quicksort(first, 1, #first)
print(first[500], mergesort(shuffled(COUNT, 2))[500], mostFlips(9))
