-- %q writes a literal that reads back as the same value.
local bytes = {}
for byte = 0, 255 do bytes[#bytes + 1] = string.char(byte, 48 + byte % 20) end
local same = 0
local values = { table.concat(bytes), "", 0.1, -2.0, 1e308, math.maxinteger, math.mininteger, true }
for _, v in ipairs(values) do
  local back = load("return " .. ("%q"):format(v))()
  if back == v and math.type(back) == math.type(v) then same = same + 1 end
end
print(same, ("%q %q %q"):format(nil, 1.0, "\t\r1")) --> 8	nil 0x1p+0 "\9\0131"
