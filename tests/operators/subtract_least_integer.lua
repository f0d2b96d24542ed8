-- Subtracting the least integer wraps for an integer and is exact for a float.
local function subtract(x) return x - 0x8000000000000000 end
for _ = 1, 3 do io.write(subtract(1), " ", subtract(1.0), ";") end
print() --> -9223372036854775807 9.2233720368548e+18;-9223372036854775807 9.2233720368548e+18;-9223372036854775807 9.2233720368548e+18;
