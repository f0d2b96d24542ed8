-- LZW and Base64, both ways: string.byte, string.char, string.sub and many short strings.
local ROUNDS = 5

local function compress(text)
  local dictionary, size, codes, phrase = {}, 256, {}, ""
  for byte = 0, 255 do dictionary[string.char(byte)] = byte end
  for i = 1, #text do
    local c = string.sub(text, i, i)
    if dictionary[phrase .. c] then
      phrase = phrase .. c
    else
      table.insert(codes, dictionary[phrase])
      dictionary[phrase .. c] = size
      size, phrase = size + 1, c
    end
  end
  table.insert(codes, dictionary[phrase])
  return codes
end

local function expand(codes)
  local dictionary, size = {}, 256
  for byte = 0, 255 do dictionary[byte] = string.char(byte) end
  local phrase = dictionary[codes[1]]
  local out = { phrase }
  for i = 2, #codes do
    local entry = dictionary[codes[i]] or phrase .. phrase:sub(1, 1)
    out[i] = entry
    dictionary[size] = phrase .. entry:sub(1, 1)
    size, phrase = size + 1, entry
  end
  return table.concat(out)
end

local alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
local floor, digits, values = math.floor, {}, {}
for i = 0, 63 do digits[i], values[alphabet:byte(i + 1)] = alphabet:sub(i + 1, i + 1), i end

local function encode(text)
  local out = {}
  for i = 1, #text, 3 do
    local a, b, c = text:byte(i, i + 2)
    local n = a * 65536 + b * 256 + c
    out[#out + 1] = digits[floor(n / 262144)] .. digits[floor(n / 4096) % 64] .. digits[floor(n / 64) % 64] .. digits[n % 64]
  end
  return table.concat(out)
end

local function decode(text)
  return (text:gsub("....", function(group)
    local n = 0
    for i = 1, 4 do n = n * 64 + values[group:byte(i)] end
    return string.char(floor(n / 65536), floor(n / 256) % 256, n % 256)
  end))
end

local words, parts, seed = { "crater ", "basin ", "ridge ", "dust ", "the ", "of ", "shadow, ", "light.\n" }, {}, 3
for i = 1, 50000 do
  seed = seed * 16807 % 2147483647
  parts[i] = seed % 19 == 0 and seed % 1000 .. " " or words[seed % #words + 1]
end
local text = table.concat(parts):sub(1, 240000)
for _ = 1, ROUNDS do
  local codes, armoured = compress(text), encode(text)
  print(#codes, #armoured, expand(codes) == text, decode(armoured) == text)
end
