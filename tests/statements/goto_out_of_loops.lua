-- A goto leaves any number of loops.
local found
for a = 1, 9 do
  for _, b in ipairs { 2, 4, 6 } do
    while a * b == 18 do found = a .. "x" .. b; goto done end
  end
end
::done::
print(found) --> 3x6
