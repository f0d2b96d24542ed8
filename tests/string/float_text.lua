-- Floats print as %.14g, with ".0" added when the text would look like an integer.
local zero = 0.0
for _, v in ipairs{
  1 / zero, -1 / zero, zero, -zero, 12.0, -0.5, 0.1 + 0.7, 2 / 3, 1e13, 1e14, 1e15,
  99999999999999.5, 123456.789e3, 2.0 ^ 53, 2.0 ^ 63, 1e100, 1e-4, 1e-5, 5e-324,
  1.7976931348623157e308, 100000000000000, math.mininteger,
} do
  local text = tostring(v)
  print(text, text == v .. "", text == table.concat{v}, text == ("%s"):format(v))
  --> inf	true	true	true
  --> -inf	true	true	true
  --> 0.0	true	true	true
  --> -0.0	true	true	true
  --> 12.0	true	true	true
  --> -0.5	true	true	true
  --> 0.8	true	true	true
  --> 0.66666666666667	true	true	true
  --> 10000000000000.0	true	true	true
  --> 1e+14	true	true	true
  --> 1e+15	true	true	true
  --> 1e+14	true	true	true
  --> 123456789.0	true	true	true
  --> 9.007199254741e+15	true	true	true
  --> 9.2233720368548e+18	true	true	true
  --> 1e+100	true	true	true
  --> 0.0001	true	true	true
  --> 1e-05	true	true	true
  --> 4.9406564584125e-324	true	true	true
  --> 1.7976931348623e+308	true	true	true
  --> 100000000000000	true	true	true
  --> -9223372036854775808	true	true	true
end
-- The sign shown for not-a-number depends on the platform.
print((tostring(zero / zero):gsub("^%-", ""))) --> nan
print(8 / 2, 8 // 2, 8 // 2.0, 3 ^ 2, 1e2, 0x10p0, math.floor(2.5), math.sqrt(9))
--> 4.0	4	4.0	9.0	100.0	16.0	2	3.0
-- io.write uses %.14g directly, without the added ".0".
io.write(12.0, " ", -zero, " ", 1e100, " ", 1 / zero, " ", 12, "\n") --> 12 -0 1e+100 inf 12
