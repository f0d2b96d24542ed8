-- Closures made in one call share a variable; each call makes a new one.
local function counter()
  local n = 0
  return function() n = n + 1 end, function() return n end
end
local bump, read = counter()
local _, other = counter()
bump(); bump()
print(read(), other()) --> 2	0
