-- A file saved as UTF-16 with its mark runs like its UTF-8 form.
-- test: no-reference: the reference does not read UTF-16
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
for _, order in ipairs { "<", ">" } do
  local units = { string.pack(order .. "I2", 0xFEFF) }
  for _, code in utf8.codes("\r\nreturn #'\u{e9}\u{20AC}', debug.getinfo(1, 'l').currentline") do
    units[#units + 1] = string.pack(order .. "I2", code)
  end
  save(table.concat(units))
  print(dofile(name))
  --> 5	2
  --> 5	2
end
os.remove(name)
