-- A tagged binary encoding on string.pack and string.unpack, with UTF-8 text inside.
-- bench: needs-integers
local ROUNDS = 280

local encoders = {}
local function encode(value, out) encoders[math.type(value) or type(value)](value, out) end
function encoders.boolean(value, out) out[#out + 1] = value and "T" or "F" end
function encoders.float(value, out) out[#out + 1] = string.pack(">c1d", "d", value) end
function encoders.string(value, out) out[#out + 1] = string.pack(">c1s2", "s", value) end
function encoders.integer(value, out)
  out[#out + 1] = "i"
  while value >= 128 do
    out[#out + 1] = string.char(value & 127 | 128)
    value = value // 128
  end
  out[#out + 1] = string.char(value)
end
function encoders.table(value, out)
  for key, item in pairs(value) do
    out[#out + 1] = key == next(value) and "{" or ","
    encode(key, out)
    encode(item, out)
  end
  out[#out + 1] = "}"
end

local function decode(data, at)
  local tag = data:sub(at, at)
  if tag == "d" then return string.unpack(">d", data, at + 1) end
  if tag == "s" then return string.unpack(">s2", data, at + 1) end
  if tag == "T" or tag == "F" then return tag == "T", at + 1 end
  if tag == "i" then
    local value, shift = 0, 0
    ::more::
    at = at + 1
    local byte = data:byte(at)
    value, shift = value | (byte & 127) << shift, shift + 7
    if byte >= 128 then goto more end
    return value, at + 1
  end
  local result = {}
  while data:byte(at) ~= 125 do
    local key
    key, at = decode(data, at + 1)
    result[key], at = decode(data, at)
  end
  return result, at + 1
end

local messages = {}
for i = 1, 200 do
  local text = "reading " .. utf8.char(0x3B1 + i % 20, 0x4E00 + i, 0x1F311 + i % 8)
  messages[i] = { id = i * 7919, text = text, urgent = i % 3 == 0, position = { i / 4, -i / 8, 0.5 } }
end

local size, points = 0, 0
for _ = 1, ROUNDS do
  local out = {}
  encode(messages, out)
  local data = table.concat(out)
  messages = decode(data, 1)
  size = size + #data
  for _, message in ipairs(messages) do
    for _, code in utf8.codes(message.text) do points = points + code end
    points = points + utf8.len(message.text)
  end
end
print(size, points, messages[77].id)
