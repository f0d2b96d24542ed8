-- The length is always a border, whatever holes there are.
local t, seed, wrong = {}, 1, 0
for _ = 1, 600 do
  seed = seed * 16807 % 2147483647
  t[seed % 40 + 1] = seed % 3 > 0 or nil
  if t[#t + 1] ~= nil or (#t > 0 and t[#t] == nil) then wrong = wrong + 1 end
end
print(wrong) --> 0
