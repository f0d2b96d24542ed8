-- Fast Fourier transforms and a heat-flow stencil on 0-based arrays, in the style of ported C.
local ROUNDS = 64

function transform(re, im, n, sign)
  local j = 0
  for i = 0, n - 2 do
    if i < j then
      re[i], re[j] = re[j], re[i]
      im[i], im[j] = im[j], im[i]
    end
    local bit = n / 2
    while bit <= j do
      j = j - bit
      bit = bit / 2
    end
    j = j + bit
  end
  local half = 1
  while half < n do
    for k = 0, half - 1 do
      local angle = sign * math.pi * k / half
      local wr, wi = math.cos(angle), math.sin(angle)
      for a = k, n - 1, 2 * half do
        local b = a + half
        local tr = wr * re[b] - wi * im[b]
        local ti = wr * im[b] + wi * re[b]
        re[b] = re[a] - tr
        im[b] = im[a] - ti
        re[a] = re[a] + tr
        im[a] = im[a] + ti
      end
    end
    half = half * 2
  end
end

function relax(plate, width, sweeps)
  for _ = 1, sweeps do
    for y = 1, width - 2 do
      for x = 1, width - 2 do
        local at = y * width + x
        plate[at] = 0.25 * (plate[at - 1] + plate[at + 1] + plate[at - width] + plate[at + width])
      end
    end
  end
end

local n, re, im = 4096, {}, {}
for i = 0, n - 1 do
  re[i] = i % 37 / 37 + (i % 64 < 32 and 1 or 0)
  im[i] = 0.0
end
local peak = 0
for _ = 1, ROUNDS do
  transform(re, im, n, -1)
  peak = math.sqrt(re[64] ^ 2 + im[64] ^ 2)
  transform(re, im, n, 1)
  for i = 0, n - 1 do re[i], im[i] = re[i] / n, im[i] / n end
end
relax(re, 64, ROUNDS * 20)
print(string.format("%.4f %.6f", peak, re[32 * 64 + 32]))
