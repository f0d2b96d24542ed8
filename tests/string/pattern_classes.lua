-- Each class holds these many of the 256 bytes, and its capital holds the rest.
local all = {}
for byte = 0, 255 do all[#all + 1] = string.char(byte) end
all = table.concat(all)
local function size(class) return select(2, all:gsub(class, "")) end
local report = {}
for c in ("acdglpsuwx"):gmatch(".") do report[#report + 1] = c .. size("%" .. c) .. "/" .. size("%" .. c:upper()) end
print(table.concat(report, " ")) --> a52/204 c33/223 d10/246 g94/162 l26/230 p32/224 s6/250 u26/230 w62/194 x22/234
print(size ".", size "%.", size "[%a%d]", size "[^%s]", size "[\128-\255]") --> 256	1	62	250	128
