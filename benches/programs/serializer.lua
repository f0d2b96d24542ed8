-- Serialises nested data by concatenation and by a buffer, and loads the text back.
local ROUNDS = 18

local function sortedKeys(t)
  local keys = {}
  for key in pairs(t) do
    if type(key) == "string" then keys[#keys + 1] = key end
  end
  table.sort(keys)
  return keys
end

function dump(value, indent)
  if type(value) == "string" then return string.format("%q", value) end
  if type(value) ~= "table" then return tostring(value) end
  local inner = indent .. "  "
  local text = "{\n"
  for _, item in ipairs(value) do text = text .. inner .. dump(item, inner) .. ",\n" end
  for _, key in ipairs(sortedKeys(value)) do text = text .. inner .. key .. " = " .. dump(value[key], inner) .. ",\n" end
  return text .. indent .. "}"
end

local function toXml(name, value, out)
  table.insert(out, "<" .. name .. ">")
  if type(value) == "table" then
    for i = 1, #value do toXml("item", value[i], out) end
    for _, key in ipairs(sortedKeys(value)) do toXml(key, value[key], out) end
  else
    table.insert(out, tostring(value))
  end
  table.insert(out, "</" .. name .. ">")
  return out
end

local function folder(depth, id)
  local node = { name = "folder " .. id, size = id * 13 % 4096, hidden = id % 5 == 0, ratio = id % 8 + 0.125 }
  node.owner = { name = 'user "' .. id % 17 .. '"', groups = { "staff", "wheel" } }
  if depth > 0 then
    for i = 1, 4 do node[i] = folder(depth - 1, id * 4 + i) end
  end
  return node
end

local data, size = folder(5, 1), 0
for _ = 1, ROUNDS do
  local text = dump(data, "")
  data = assert(load("return " .. text))()
  size = size + #text + #table.concat(toXml("root", data, {}))
end
print(size, data[2][3].name)
