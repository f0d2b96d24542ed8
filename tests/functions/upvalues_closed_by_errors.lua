-- An error closes the upvalues of the frames that it unwinds.
local get
pcall(function() local secret = "kept"; get = function() return secret end; error() end)
pcall(function() local a, b, c = 1, 2, 3; return a + b + c end)
print(get()) --> kept
