-- Each round of a loop has its own variables, also the round that breaks.
local fs = {}
for i = 1, 2 do fs[#fs + 1] = function() i = i + 10; return i end end
for _, v in ipairs { "a", "b" } do fs[#fs + 1] = function() return v end end
while true do
  local last = "broke"
  fs[#fs + 1] = function() return last end
  break
end
local overwrite = "no"
print(fs[1](), fs[2](), fs[1](), fs[3](), fs[4](), fs[5](), overwrite) --> 11	12	21	a	b	broke	no
