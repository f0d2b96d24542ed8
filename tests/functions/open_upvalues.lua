-- While its scope is live, a captured variable is the same one for the function and the closure.
local x = 1
local function double() x = x * 2 end
double()
x = x + 1
double()
print(x) --> 6
