-- CRC-32, FNV-1a, a ChaCha-style block mixer and a xorshift generator: 64-bit integer operators.
-- bench: needs-integers
local ROUNDS = 8

local crcTable = {}
for byte = 0, 255 do
  local crc = byte
  for _ = 1, 8 do crc = crc & 1 == 1 and 0xEDB88320 ~ (crc >> 1) or crc >> 1 end
  crcTable[byte] = crc
end

local function crc32(data)
  local crc = 0xFFFFFFFF
  for i = 1, #data do crc = crcTable[(crc ~ data:byte(i)) & 0xFF] ~ (crc >> 8) end
  return ~crc & 0xFFFFFFFF
end

local function fnv1a(data)
  local hash, byte = 0xcbf29ce484222325, string.byte
  for i = 1, #data do hash = (hash ~ byte(data, i)) * 0x100000001b3 end
  return hash
end

local function rotate(x, n) return ((x << n) | (x >> (32 - n))) & 0xFFFFFFFF end

local function quarter(s, a, b, c, d)
  s[a] = (s[a] + s[b]) & 0xFFFFFFFF; s[d] = rotate(s[d] ~ s[a], 16)
  s[c] = (s[c] + s[d]) & 0xFFFFFFFF; s[b] = rotate(s[b] ~ s[c], 12)
  s[a] = (s[a] + s[b]) & 0xFFFFFFFF; s[d] = rotate(s[d] ~ s[a], 8)
  s[c] = (s[c] + s[d]) & 0xFFFFFFFF; s[b] = rotate(s[b] ~ s[c], 7)
end

local function mix(data)
  local state = {}
  for i = 1, 16 do state[i] = i end
  for at = 1, #data - 63, 64 do
    for i = 1, 16 do state[i] = state[i] ~ string.unpack("<I4", data, at + 4 * (i - 1)) end
    for _ = 1, 4 do
      for i = 1, 4 do quarter(state, i, i + 4, i + 8, i + 12) end
      for i = 1, 4 do quarter(state, i, i % 4 + 5, (i + 1) % 4 + 9, (i + 2) % 4 + 13) end
    end
  end
  return state[1]
end

local x = 88172645463325252
for _ = 1, ROUNDS do
  local words = {}
  for i = 1, 25000 do
    x = x ~ (x << 13)
    x = x ~ (x >> 7)
    x = x ~ (x << 17)
    words[i] = string.pack("<i8", x)
  end
  local data = table.concat(words)
  print(("%08x %016x %08x"):format(crc32(data), fnv1a(data), mix(data)))
end
