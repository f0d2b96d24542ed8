-- A call by a builtin's name goes to whatever that name now holds.
for _, case in ipairs {
  { "type", "1" }, { "select", "'#', ..." }, { "select", "1, ..." }, { "rawget", "{}, 1" }, { "rawequal", "1, 1" }, { "rawlen", "''" },
  { "tostring", "1" }, { "tonumber", "'1'" }, { "assert", "1" }, { "next", "{}" }, { "pcall", "type, 1" },
  { "setmetatable", "{}, nil" }, { "getmetatable", "''" }, { "math.floor", "1.5" }, { "math.sqrt", "4" }, { "math.abs", "1" },
  { "math.max", "1, 2" }, { "math.min", "1, 2" }, { "string.byte", "'a'" }, { "string.sub", "'a', 1, 1" }, { "string.char", "65" },
  { "string.len", "'a'" }, { "table.insert", "{}, 1" }, { "table.remove", "{}" }, { "table.unpack", "{}" },
} do
  local name = case[1]
  local site = load(("local result = %s(%s); return result"):format(name, case[2]))
  local swap = load(("local old = %s; %s = ...; return old"):format(name, name))
  for _ = 1, 100 do site(1) end
  local original = swap(function() return "replaced" end)
  local result = site(1)
  swap(original)
  io.write(result == "replaced" and site(1) ~= "replaced" and "+" or " " .. name .. " ")
end
print() --> +++++++++++++++++++++++++
