-- A chunk may hold thousands of functions and labels.
-- test: heavy
local functions, labels = {}, {}
for i = 1, 3000 do
  functions[i] = "function() return " .. i .. " end"
  labels[i] = ("goto l%d ::l%d:: n = n + 1"):format(i, i)
end
print(load("return {" .. table.concat(functions, ",") .. "}")()[3000](), load("local n = 0 " .. table.concat(labels, " ") .. " return n")())
--> 3000	3000
