-- An error inside a message handler goes to that handler again.
local calls = 0
print(xpcall(error, function(e)
  calls = calls + 1
  if calls < 3 then error(e .. "!", 0) end
  return e
end, "x")) --> false	x!!
